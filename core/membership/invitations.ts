import { z } from 'zod'
import type { ConversationId } from '../../hooks/ids.ts'
import { LIMITS } from '../../hooks/limits.ts'
import { MODES } from '../../hooks/payload.ts'
import { WaggleError } from '../api/errors.ts'
import type { requestMethods } from '../api/methods/conversations.ts'
import type { Handlers } from '../api/methods/index.ts'
import { type Conversation, profileSchema } from '../conversations/conversation.ts'
import { readProfile } from '../conversations/profile.ts'
import { frameType } from '../network/frames.ts'
import type { Peer } from '../network/peer.ts'
import type { Emit } from '../notices.ts'
import type { Services } from '../services.ts'
import type { Document } from '../store/document.ts'
import { accountId, objectId, personName } from '../util/schemas.ts'

/** Its payload is the conversation's profile.vcf. */
export const invitationFrame = frameType(
  'invitation',
  z.object({ conversation: objectId, invitation: objectId, mode: z.enum(MODES), name: personName }),
)
type Invitation = z.infer<typeof invitationFrame.schema>

const schema = z.object({
  pending: z
    .record(
      objectId,
      z.object({
        from: accountId,
        name: z.string(),
        invitation: objectId,
        mode: z.enum(MODES),
        received: z.number(),
        profile: profileSchema,
      }),
    )
    .default({}),
  /** Invitation commits, so that a new invitation to the same conversation is shown again. */
  answered: z.array(objectId).default([]),
})

/**
 * Invitations, out and in. An open one is sent each time its person connects, and is never acknowledged:
 * so it is retried until it arrives, and its sender cannot tell declined from unseen.
 */
export class Invitations {
  readonly #services: Services
  readonly #emit: Emit
  readonly #requests: Document<z.infer<typeof schema>>
  readonly #sent = new WeakMap<Peer, Map<ConversationId, string>>()

  constructor(services: Services, emit: Emit) {
    const { home, network, conversations, sync } = services
    this.#services = services
    this.#emit = emit
    this.#requests = home.document('requests', schema)
    network.connected.on((peer) => {
      for (const conversation of conversations.all()) this.#offer(conversation, peer)
    })
    conversations.grew.on((conversation, { before }) => {
      if (conversation.state !== before) for (const peer of network.peers()) this.#offer(conversation, peer)
    })
    network.on(invitationFrame, (peer, invitation, vcard) => this.#receive(peer, invitation, vcard))
    sync.shutOut.on((id, peer, notice) => {
      if (notice.length > 0 && this.#requests.data.pending[id]?.from === peer.account)
        this.#drop(id).catch(services.onError)
    })
  }

  readonly api: Handlers<typeof requestMethods> = {
    'request.list': () =>
      Object.entries(this.#requests.data.pending).map(([id, { from, name, mode, received, profile }]) => ({
        ...{ id, from, fromName: name, mode, received, quiet: false },
        ...Object.fromEntries(Object.entries(profile).filter(([, value]) => value)),
      })),

    'request.accept': async ({ conversation }) => {
      const { id, from, name, mode, profile } = this.#pending(conversation)
      this.#services.people.noteName(from, name)
      await this.#services.conversations.join(id, { from: [from], mode, profile })
      await this.#drop(id)
    },

    'request.decline': async ({ conversation }) => {
      const { id, invitation } = this.#pending(conversation)
      this.#requests.data.answered.push(invitation)
      await this.#drop(id)
    },
  }

  #pending(conversation: string): z.infer<typeof schema>['pending'][ConversationId] & { id: ConversationId } {
    const id = conversation as ConversationId
    const { pending } = this.#requests.data
    const request = Object.hasOwn(pending, id) ? pending[id] : undefined
    if (!request) throw new WaggleError('unknown-request', 'There is no such request. It may have been withdrawn.')
    return { ...request, id }
  }

  #drop(id: ConversationId): Promise<void> {
    delete this.#requests.data.pending[id]
    this.#emit({ name: 'requests', params: {} })
    return this.#requests.save()
  }

  #offer(conversation: Conversation, peer: Peer): void {
    const { identity, network, people, sync } = this.#services
    const { id, state, note } = conversation
    const sent = this.#sent.get(peer) ?? new Map<ConversationId, string>()
    this.#sent.set(peer, sent)
    const invited =
      state.role(peer.account) === 'invited' && !state.removal(peer.account, peer.device) && !people.isRevoked(peer)
    const invitation = state
      .of(peer.account)
      .invitations.find(({ account, link }) => account === identity.account && !link)
    if (!invited || !invitation || note.joining) {
      if (sent.delete(id) && !state.isMember(peer.account)) sync.refuse(peer, id)
      return
    }
    const version = invitation.id + state.profile()?.id
    if (sent.get(id) === version) return
    sent.set(id, version)
    network.keep(peer)
    const fields = { conversation: id, invitation: invitation.id, mode: state.mode, name: identity.name }
    peer.send(invitationFrame, fields, conversation.vcard)
  }

  async #receive(peer: Peer, { conversation: id, invitation, mode, name }: Invitation, vcard: Buffer): Promise<void> {
    const { conversations, network, sync, people } = this.#services
    if (vcard.length > LIMITS.profileBytes) throw new Error('The profile of an invitation is too large.')
    const { pending, answered } = this.#requests.data
    if (answered.includes(invitation) || people.isRevoked(peer)) return

    const conversation = conversations.find(id)
    if (conversation && !conversation.left) {
      sync.ask(conversation, peer)
      return
    }
    // A peer that has not heard of the join and the leave may still send the invitation that they spent.
    if (conversation?.history.table.find(invitation)) return

    const earlier = pending[id]
    const all = Object.values(pending)
    // Someone who already shares a conversation is no stranger, and may fill the list but not exceed it.
    const most = peer.known ? LIMITS.requests : LIMITS.requestsPerAccount
    const full = all.length >= LIMITS.requests || all.filter(({ from }) => from === peer.account).length >= most
    if (earlier ? earlier.from !== peer.account : full) return
    pending[id] = {
      from: peer.account,
      name,
      invitation,
      mode,
      received: earlier?.received ?? Date.now(),
      profile: readProfile(vcard.toString()),
    }
    network.keep(peer)
    await this.#requests.save()
    this.#emit(earlier ? { name: 'requests', params: {} } : { name: 'request', params: { id, from: peer.account } })
  }
}
