import type { Account, Conversation, Member } from '../../core/api/types.ts'
import type { Namer } from '../parts/names.ts'

/** What every view of a group's people is given. */
export type Group = { account: Account; conversation: Conversation; members: Member[]; name: Namer }

export const governs = ({ role, removed, mode }: Conversation): boolean =>
  role === 'admin' && !removed && mode !== 'one-to-one'
