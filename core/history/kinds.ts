/** What a commit is to a reader. None of this decides whether it is valid. */
import { type Payload, TYPES } from '../../hooks/payload.ts'
import { kindOf } from '../../hooks/rules.ts'

/** Types that engines write for each other start with this, and are no lines of the timeline. */
const SILENT = 'application/vnd.waggle.'

/** In a one-to-one chat: its author has erased the earlier repositories named in `conversations`. */
export const SUPERSEDES = `${SILENT}supersedes+json`

/** Edits and reactions change another message, and merges say nothing. */
export const isListed = (payload: Payload): boolean =>
  payload.type !== 'merge' &&
  payload.type !== TYPES.edit &&
  !payload.type.startsWith(SILENT) &&
  !(payload.type === TYPES.text && 'react-to' in payload)

/** A line that someone wrote for people to read, rather than a change to the conversation. */
export const isRemark = (payload: Payload): boolean => isListed(payload) && kindOf(payload) === 'message'
