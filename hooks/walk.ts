import { commitLinks } from './commit.ts'
import { RuleError } from './errors.ts'
import type { CommitId } from './ids.ts'
import type { ReadObject } from './objects.ts'

/** The commits that `heads` reach and that are not known yet, parents first. */
export function* parentsFirst(
  heads: readonly CommitId[],
  read: ReadObject,
  isKnown: (id: CommitId) => boolean = () => false,
): Generator<CommitId> {
  const entered = new Set<CommitId>()
  const stack = heads.toReversed()
  /** The heights of the stack at which a commit waits for its parents. */
  const waiting: number[] = []
  for (let id = stack.at(-1); id; id = stack.at(-1)) {
    if (waiting.at(-1) === stack.length) {
      waiting.pop()
      stack.pop()
      yield id
    } else if (entered.has(id) || isKnown(id)) stack.pop()
    else {
      const object = read(id)
      if (object?.type !== 'commit')
        throw new RuleError('missing-parent', `The commit ${id} is missing.`, stack[(waiting.at(-1) ?? 0) - 1])
      entered.add(id)
      waiting.push(stack.length)
      stack.push(...commitLinks(object).parents)
    }
  }
}
