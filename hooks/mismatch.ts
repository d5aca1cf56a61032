import { RuleError } from './errors.ts'
import type { AccountId, ObjectId } from './ids.ts'
import { type ReadObject, type TreeEntry, treeEntries } from './objects.ts'

/** `votes/<motion>/<role>/<target>/<admin>` is the deepest path of the layout. */
const DEEPEST = 5

type Difference = { path: string; extra: boolean }

function firstDifference(
  read: ReadObject,
  expected: ObjectId | undefined,
  actual: ObjectId | undefined,
  path: string[],
): Difference | undefined {
  const list = (id?: ObjectId): Map<string, TreeEntry> => {
    const tree = id && read(id)
    return new Map(tree?.type === 'tree' ? treeEntries(tree.data).map((entry) => [entry.name, entry]) : [])
  }
  const [should, is] = [list(expected), list(actual)]
  const name = [...is.keys(), ...should.keys()].find((each) => should.get(each)?.id !== is.get(each)?.id)
  if (name === undefined) return undefined
  const [wanted, found, here] = [should.get(name), is.get(name), [...path, name]]
  const inside = here.length < DEEPEST && firstDifference(read, wanted?.id, found?.id, here)
  return inside || { path: here.join('/'), extra: !wanted }
}

/** Names the refusal of a commit whose tree is not the rendered state. The hashes have already decided it. */
export function explainMismatch(read: ReadObject, expected: ObjectId, actual: ObjectId, author: AccountId): RuleError {
  const difference = read(actual) && firstDifference(read, expected, actual, [])
  if (!difference) return new RuleError('wrong-tree', 'The tree is not the state after this commit.')
  const path = JSON.stringify(difference.path.slice(0, 200))
  if (!difference.extra) return new RuleError('wrong-tree', `The commit removes, alters or lacks ${path}.`)
  if (difference.path.startsWith('votes/') && !difference.path.endsWith(author))
    return new RuleError('foreign-vote', `The commit adds a vote in the name of someone else: ${path}.`)
  return new RuleError('stray-file', `The commit adds ${path}, which does not belong there.`)
}
