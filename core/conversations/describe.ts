import type { Author } from '../../hooks/rules.ts'
import type { Conversation as Description, Removal } from '../api/types.ts'
import { accountsIn } from '../history/roster.ts'
import type { Peer } from '../network/peer.ts'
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

export function describe(conversation: Conversation, self: Author, peers: readonly Peer[]): Description {
  const { id, note, state, history, timeline, profile } = conversation
  const { joining } = note
  const mode = joining?.mode ?? state.mode
  const accounts = accountsIn(state)
  const other = joining?.from[0] ?? accounts.find((account) => account !== self.account)
  const here = peers.filter(
    ({ account, device }) =>
      account !== self.account && (joining ? joining.from.includes(account) : state.admits(account, device)),
  )
  const online = [...new Set(here.map(({ account }) => account))]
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
    online,
    relayed: online.filter((id) => here.every(({ account, relayed }) => account !== id || relayed)),
    large: conversation.large,
    last: joining ? undefined : timeline.list({ limit: 1 })[0],
  }
}
