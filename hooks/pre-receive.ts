/** The rules as a git `pre-receive` hook, so that a mirror holds nothing that a member would refuse. */
import { execFileSync } from 'node:child_process'
import { text } from 'node:stream/consumers'
import { readCommits } from './commit.ts'
import { RuleError, refuse } from './errors.ts'
import type { CommitId, ObjectId } from './ids.ts'
import { Ledger, type Position } from './ledger.ts'
import type { GitObject, ObjectType } from './objects.ts'
import { parentsFirst } from './walk.ts'

const DELETED = /^0+$/
const BATCH = 1000

/** Git runs the hook with the pushed objects in quarantine, and says where in the environment. */
const git = (args: string[], input = ''): Buffer =>
  execFileSync('git', ['--no-replace-objects', ...args], { input, maxBuffer: Number.POSITIVE_INFINITY })

const lines = (output: Buffer | string): string[] => output.toString().split('\n').filter(Boolean)

function objectsReachedBy(tips: readonly CommitId[]): Map<ObjectId, GitObject> {
  const ids = git(['rev-list', '--objects', '--no-object-names', '--stdin'], tips.map((tip) => `${tip}\n`).join(''))
  const output = git(['cat-file', '--batch'], ids.toString())
  const objects = new Map<ObjectId, GitObject>()
  for (let at = 0; at < output.length; ) {
    const start = output.indexOf('\n', at) + 1
    const [id, type, size] = output.toString('latin1', at, start - 1).split(' ') as [ObjectId, ObjectType, string]
    objects.set(id, { id, type, data: output.subarray(start, start + Number(size)) })
    at = start + Number(size) + 1
  }
  return objects
}

/** Checks the whole history as it would be after the push: a mirror keeps no checkpoint that could be stale. */
async function checkPush(updates: string[]): Promise<void> {
  const pairs = lines(git(['for-each-ref', '--format=%(refname) %(objectname)'])).map((line) => line.split(' '))
  const refs = new Map(pairs as [string, CommitId][])
  const formerTips = [...refs.values()]
  for (const update of updates) {
    const [, id, ref] = update.split(' ') as [CommitId, CommitId, string]
    if (DELETED.test(id)) refs.delete(ref)
    else refs.set(ref, id)
  }

  const tips = [...refs.values()]
  const objects = objectsReachedBy(tips)
  const store = { read: (id: ObjectId) => objects.get(id), has: () => true }
  const ledger = new Ledger()
  const positions = new Map<CommitId, Position>()
  const history = [...parentsFirst(tips, store.read)].map((id) => objects.get(id) as GitObject)
  for (let at = 0; at < history.length; at += BATCH)
    for (const commit of await readCommits(history.slice(at, at + BATCH))) {
      const parents = commit.parents.map((parent) => positions.get(parent) as Position)
      const { id, depth, epoch } = ledger.check(commit, parents, store)
      positions.set(id, { id, depth, epoch })
    }
  if (formerTips.some((tip) => !positions.has(tip))) refuse('history-dropped', 'A push may not drop commits.')
}

/** Returns the hook's exit code. */
export async function preReceive(): Promise<number> {
  try {
    await checkPush(lines(await text(process.stdin)))
    return 0
  } catch (error) {
    if (!(error instanceof RuleError)) throw error
    process.stderr.write(`waggle: refused ${error.commit ?? 'the push'} (${error.rule}): ${error.message}\n`)
    return 1
  }
}
