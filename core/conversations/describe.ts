import type { AccountId } from '../../hooks/ids.ts'
import type { Author } from '../../hooks/rules.ts'
import type { Conversation as Description, Removal } from '../api/types.ts'
import { accountsIn } from '../history/roster.ts'
import type { Conversation } from './conversation.ts'

function removalOf({ note, state, reportedRemoval }: Conversation, { account, device }: Author): Removal | undefined {
  if (note.joining) return undefined
  const removal = state.removal(account, device)
  if (removal) {
    const kind = removal.kind !== 'ban' ? 'revoked' : removal.target === account ? 'banned' : 'device-banned'
    return { kind, by: removal.account, proven: true }
  }
  if (!state.isMember(account)) return { kind: 'not-member', proven: true }
  return reportedRemoval && { kind: reportedRemoval.kind, by: reportedRemoval.by, proven: false }
}

export function describe(conversation: Conversation, self: Author, connected: ReadonlySet<AccountId>): Description {
  const { id, note, state, history, timeline, profile } = conversation
  const { joining } = note
  const mode = joining?.mode ?? state.mode
  const accounts = accountsIn(state)
  const other = joining?.from[0] ?? accounts.find((account) => account !== self.account)
  return {
    id,
    mode,
    ...profile,
    title: profile.title || (mode === 'one-to-one' && other ? timeline.name(other) : ''),
    syncing: joining !== undefined,
    progress: conversation.progress,
    unread: joining ? 0 : timeline.unread(),
    heads: history.heads.map((head) => head.id).sort(),
    repo: conversation.repository.path,
    role: joining ? 'invited' : (state.role(self.account) ?? 'none'),
    removed: removalOf(conversation, self),
    memberCount: joining ? 2 : accounts.filter((account) => state.isMember(account)).length,
    online: [...connected].filter((id) => id !== self.account && (state.isMember(id) || joining?.from.includes(id))),
    last: joining ? undefined : timeline.list({ limit: 1 })[0],
  }
}
