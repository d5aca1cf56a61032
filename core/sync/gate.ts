/** Who is served what. Unlike validity this is local, and follows all that this engine knows now. */
import type { Change } from '../../hooks/change.ts'
import type { Author } from '../../hooks/rules.ts'
import type { State } from '../../hooks/state.ts'
import type { Conversation } from '../conversations/conversation.ts'
import type { People } from '../identity/people.ts'

export class Gate {
  readonly #people: People

  constructor(people: People) {
    this.#people = people
  }

  isMember(state: State, peer: Author): boolean {
    return state.admits(peer.account, peer.device) && !this.#people.isRevoked(peer)
  }

  mayProve(peer: Author): boolean {
    return !this.#people.isRevoked(peer)
  }

  /** A member, or someone who may clone in order to join. */
  mayRead({ state, history, note }: Conversation, peer: Author): boolean {
    if (history.size === 0 || note.joining) return false
    if (state.removal(peer.account, peer.device) || this.#people.isRevoked(peer)) return false
    return this.isMember(state, peer) || state.role(peer.account) === 'invited' || state.mode === 'public'
  }

  /** Whether to ask this peer for commits, and take them in good faith. */
  isSource({ note }: Conversation, state: State, peer: Author): boolean {
    return this.isMember(state, peer) || (note.joining?.from.includes(peer.account) === true && this.mayProve(peer))
  }

  /** The one commit that tells a device why it is out. Nothing for a device that was never in. */
  notice({ state }: Conversation, { account, device }: Author): Change | undefined {
    const removal = state.removal(account, device)
    // A key can be banned before it was ever invited, and must not learn from that that the conversation exists.
    const last = state
      .about(account)
      .findLast(({ kind }) => ['initial', 'add', 'withdraw', 'join', 'remove'].includes(kind))
    if (!last || removal) return last && removal
    if (state.role(account)) return undefined
    return state.voider(last) ?? (last.kind === 'withdraw' ? last : state.of(account).leaves.at(-1))
  }
}
