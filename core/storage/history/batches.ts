/** Commits on their way between devices: as packs, with the trees and blobs that each one brings. */

import type { Commit, CommitId, Files, GitObject, ObjectId, ReadObject, Verdict } from '../../../hooks/index.ts'
import { blobsOf, commitLinks, LIMITS, readAs, readCommits, refuse, subfolders } from '../../../hooks/index.ts'
import type { Ledger } from '../../../hooks/ledger.ts'
import { atOnce, paced, quickChecker, type Steps } from '../../base/index.ts'
import { decodingPack, encodingPack } from '../git/pack.ts'
import type { Store } from '../git/repository.ts'

export type Batch = { commits: Commit[]; objects: Map<ObjectId, GitObject>; told?: Told }
/** In place of trees: the blobs that each commit brings into its own. */
export type Told = Record<CommitId, Files>

/**
 * Where a batch is cut. The commit that crosses the line goes too, and a format 1 receiver counts the deltas against its
 * limit as well as the objects, so this stays far below that limit.
 */
export const FULL_BATCH = { bytes: LIMITS.batchBytes / 8, objects: LIMITS.batchObjects / 2 }
/** What a peer's batch may come to, with the trees that are rendered for it. */
export const MOST_STAGED = 2 * LIMITS.batchBytes

/**
 * A guess at the trees that a commit renders for each change before it, and what those of a batch may come to.
 * A change of the tree that was rendered last makes only edits of those.
 */
const RENDERED = { perChange: 300, asEdits: 20, bytes: LIMITS.batchBytes }

function changedTrees(read: ReadObject, id: ObjectId, old: ObjectId | undefined): GitObject[] {
  if (id === old) return []
  const tree = readAs(read, 'tree', id)
  const oldFolders = old ? subfolders(readAs(read, 'tree', old).data) : []
  const before = new Map(oldFolders.map((entry) => [entry.name, entry.id]))
  return [tree, ...subfolders(tree.data).flatMap((entry) => changedTrees(read, entry.id, before.get(entry.name)))]
}

/** Packs as many of the commits, given parents first, as fit in one batch, and always the first.
 * Without `trees` the receiver renders those by itself, which spares a large group hundreds of megabytes. */
export function* packingCommits(
  { store, ledger }: { store: Store; ledger: Ledger },
  commits: readonly { id: CommitId; epoch: number }[],
  mostBytes: number = FULL_BATCH.bytes,
  trees = true,
): Steps<{ pack: Buffer; count: number; told: Told }> {
  const told: Told = {}
  const objects = new Map<ObjectId, GitObject>()
  const read: ReadObject = (id) => objects.get(id) ?? store.read(id)
  let [count, bytes, rendered] = [0, 0, 0]
  let lastRendered: ObjectId | undefined
  for (const position of commits) {
    if (bytes >= mostBytes || objects.size >= FULL_BATCH.objects || rendered >= RENDERED.bytes) break
    const commit = readAs(read, 'commit', position.id)
    const { tree, parents } = commitLinks(commit)
    const [parent] = parents
    const change = ledger.changeAt(position)
    // By the rules, a plain message has the tree of its only parent.
    const parentTree =
      !change && parents.length === 1 ? tree : parent && commitLinks(readAs(read, 'commit', parent)).tree
    const blobs = change ? blobsOf(change).map((id) => readAs(read, 'blob', id)) : []
    if (!trees && change) told[position.id] = change.files
    if (!trees && (change || tree !== parentTree)) {
      const follows = parents.length === 1 && parentTree === lastRendered
      rendered += (follows ? RENDERED.asEdits : RENDERED.perChange) * position.epoch
      lastRendered = tree
    }
    for (const object of [...blobs, ...(trees ? changedTrees(read, tree, parentTree) : []), commit]) {
      objects.set(object.id, object)
      bytes += object.data.length
    }
    count++
    yield
  }
  return { pack: (yield* encodingPack([...objects.values()])).bytes, count, told }
}

export const packCommits = (...what: Parameters<typeof packingCommits>): { pack: Buffer; count: number } =>
  atOnce(packingCommits(...what))

/** Unpacks within the limits and checks every signature. The rules come next, on the stage. */
export async function unpackCommits(
  pack: Buffer,
  mostCommits: number = LIMITS.batchObjects,
  appeal?: Verdict,
): Promise<Batch> {
  const objects = await paced(decodingPack(pack, { bytes: LIMITS.batchBytes, objects: LIMITS.batchObjects }))
  const commits = [...objects.values()].filter(({ type }) => type === 'commit')
  if (commits.length > mostCommits) refuse('too-large', `At most ${mostCommits} commits may come at once.`)
  return { objects, commits: await readCommits(commits, appeal, quickChecker) }
}
