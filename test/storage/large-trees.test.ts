/** The trees of a large group are held as edits, and go into a pack ahead of their commits. */
import { cpSync, createWriteStream, readdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { ObjectFolder } from '../../core/storage/git/object-folder.ts'
import { decodePack, encodePack } from '../../core/storage/git/pack.ts'
import { Repository } from '../../core/storage/git/repository.ts'
import { packCommits } from '../../core/storage/history/batches.ts'
import { Folder } from '../../hooks/folder.ts'
import { encodeEntry, gitObject } from '../../hooks/objects.ts'
import { TREE_CHAIN } from '../../hooks/tree-bytes.ts'
import { replicaOf } from '../support/replica.ts'
import { git, scratch } from '../support/scratch.ts'
import { Story } from '../support/story.ts'

const blob = gitObject('blob', Buffer.from('member'))
const ENTRIES = Array.from({ length: 3000 }, (_, n) =>
  encodeEntry({ name: String(n).padStart(64, '0'), folder: false, id: blob.id }),
)

/** One commit for each number of members. */
function record(sizes, parent = undefined) {
  const objects = parent ? [] : [blob]
  let head = parent
  for (const size of sizes) {
    const tree = gitObject('tree', Buffer.concat(ENTRIES.slice(0, size)))
    const text = `tree ${tree.id}\n${head ? `parent ${head}\n` : ''}author A <a> 1 +0000\ncommitter A <a> 1 +0000\n\n{}\n`
    objects.push(tree, gitObject('commit', Buffer.from(text)))
    head = objects.at(-1).id
  }
  return { objects, heads: [head] }
}

async function open(path) {
  const repository = await Repository.open(path, expect.unreachable)
  onTestFinished(() => repository.close(false))
  return repository
}

test('every version of a large folder is the tree that git would make, however late it is read, and in any pack', () => {
  const nameOf = (n) => String(n).padStart(64, '0')
  const names = fc.array(fc.nat(399), { minLength: 1, maxLength: 2 })
  const steps = fc.array(fc.record({ names, isPacked: fc.nat(9) }), { minLength: 100, maxLength: 150 })
  const repository = scratch()
  git(repository, 'init', '--bare')
  fc.assert(
    fc.property(steps, (drawn) => {
      const [folder, present] = [new Folder(), new Set()]
      const toggle = (n) => folder.set(nameOf(n), present.delete(n) ? undefined : present.add(n) && blob.id)
      for (let n = 0; n < 400; n += 2) toggle(n)
      const versions = drawn.map(({ names, isPacked }) => {
        names.forEach(toggle)
        const plain = gitObject('tree', Buffer.concat(ENTRIES.filter((_, n) => present.has(n))))
        return { made: folder.object(), plain, isPacked }
      })
      expect(versions.filter(({ made }) => made.edit).length).toBeGreaterThan(20)
      for (const { made, plain } of versions) expect([made.id, made.data.equals(plain.data)]).toEqual([plain.id, true])
      const packed = new Map(versions.filter(({ isPacked }) => isPacked).map(({ made }) => [made.id, made]))
      const { bytes } = encodePack([blob, ...packed.values()])
      expect([...decodePack(bytes, { bytes: 1e8, objects: 1000 }).keys()]).toEqual([blob.id, ...packed.keys()])
      writeFileSync(join(repository, 'trees.pack'), bytes)
      git(repository, 'index-pack', '--strict', 'trees.pack')
    }),
    { seed: 3000, numRuns: 5 },
  )
})

test('they skip the journal, and after a kill at any step the repository and its bundle are sound', async () => {
  const folder = scratch()
  const repository = await open(join(folder, 'live'))
  const first = record([1])
  const large = record([2992, 2993, 2994, 2995, 2996, 2997, 2998, 2999, 3000], first.heads[0])
  await repository.append(first)
  await repository.settle()

  const killed = (name) => cpSync(repository.path, join(folder, name), { recursive: true })
  // The new pack is there, and so is the small one that it takes in.
  const replace = vi.spyOn(ObjectFolder.prototype, 'replace').mockImplementationOnce(function (...given) {
    killed('packed')
    replace.mockRestore()
    this.replace(...given)
  })
  await repository.append(large)
  killed('acknowledged')
  expect(statSync(join(repository.path, 'journal')).size).toBeLessThan(10_000)
  expect(readdirSync(join(folder, 'packed/objects/pack'))).toHaveLength(4)

  for (const [name, { heads }] of Object.entries({ packed: first, acknowledged: large })) {
    const again = await open(join(folder, name))
    expect(again.heads).toEqual(heads)
    await again.append({ ...large, objects: large.objects.filter(({ id }) => !again.has(id)) })
    const [bundle, copy] = [`${again.path}.bundle`, `${again.path}.git`]
    await pipeline(again.bundle(), createWriteStream(bundle))
    expect(git(again.path, 'fsck', '--strict')).toBe('')
    git(folder, 'clone', '--bare', bundle, copy)
    expect(git(copy, 'count-objects', '-v')).toContain(`in-pack: ${first.objects.length + large.objects.length}\n`)
  }
})

test('a batch without trees is cut early if its changes take turns between branches, whatever is said between them', () => {
  const countOn = (branches) => {
    const story = Story.with([])
    const tips = Array(branches).fill(story.heads)
    for (let n = 0; n < 12; n++) {
      const said = story.tell({ by: 'alice/1', type: 'text' }, tips[n % branches])
      tips[n % branches] = [story.tell({ by: 'alice/1', type: 'invite', target: `guest ${n}` }, [said])]
    }
    const inLargeGroup = story.commits.slice(1).map(({ id, epoch }) => ({ id, epoch: epoch + 10_000 }))
    const ledger = { changeAt: ({ id, epoch }) => story.ledger.changeAt({ id, epoch: epoch - 10_000 }) }
    return packCommits({ store: story.store, ledger }, inLargeGroup, undefined, false).count
  }
  expect([countOn(1), countOn(2)]).toEqual([24, 12])
})

test('a batch weighs no less than its pack, also when many trees are edits of the last in a chain', async () => {
  const story = Story.with([])
  const invite = (target) => story.tell({ by: 'alice/1', type: 'invite', target })
  for (let n = 0; n < 90; n++) invite(`early ${n}`)
  const replica = await replicaOf(story)
  await replica.receive(story.commits.splice(0))
  for (let n = 0; n <= TREE_CHAIN; n++) invite(`late ${n}`)
  for (let n = 0; n < 30; n++) {
    invite(`brief ${n}`)
    story.tell({ by: 'alice/1', type: 'withdraw', target: `brief ${n}` })
  }
  await replica.history.add(async (stage) => {
    const commits = story.commits.map(({ commit }) => commit)
    await stage.receive(commits, story.objects, 'bulk')
    expect(stage.bytes).toBeGreaterThan(encodePack([...stage.objects.values()]).bytes.length)
  })
})
