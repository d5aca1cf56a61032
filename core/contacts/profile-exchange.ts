import { z } from 'zod'
import type { AccountId } from '../../hooks/ids.ts'
import { LIMITS } from '../../hooks/limits.ts'
import type { Conversation } from '../conversations/conversation.ts'
import { isAuthentic } from '../identity/signed.ts'
import { frameType } from '../network/frames.ts'
import type { Peer } from '../network/peer.ts'
import type { Services } from '../services.ts'
import { accountId, hex } from '../util/schemas.ts'
import { Delayed } from '../util/tasks.ts'
import { profileStatement, sealSchema } from './profiles.ts'

const version = z.object({ account: accountId, number: z.number().int(), signature: hex.length(128) })
type Version = z.infer<typeof version>
const offerFrame = frameType('profiles', z.object({ versions: z.array(version).max(LIMITS.members) }))
const askFrame = frameType('profile?', z.object({ account: accountId }))
/** Its payload is the vCard. */
export const profileFrame = frameType('profile', z.object({ seal: sealSchema }))

/** Per peer: what it was offered, and what it offers that is news here. One is asked for at a time. */
type Dealings = { offered: Map<AccountId, string>; wanted: Map<AccountId, Version>; asking?: AccountId }

/** Passes signed profiles among the members of a conversation, and among own devices. */
export class ProfileExchange {
  readonly #services: Services
  readonly #dealings = new WeakMap<Peer, Dealings>()
  readonly #due = new Set<Conversation | undefined>()
  readonly #offering = new Delayed(() => this.#offer())

  constructor(services: Services) {
    const { network, sync, conversations, profiles, people, identity, stopped, onError } = services
    this.#services = services
    const soon = (conversation?: Conversation): void => {
      this.#due.add(conversation)
      this.#offering.soon(conversation?.large ? 1000 : 30)
    }
    network.connected.on(({ account }) => account === identity.account && soon())
    sync.confirmed.on(soon)
    conversations.grew.on((conversation, { before }) => {
      if (conversation.state === before) return
      soon(conversation)
      for (const peer of network.peers()) this.#ask(peer)
    })
    profiles.changed.on((account) => {
      soon()
      for (const conversation of conversations.all())
        if (conversation.state.about(account).length > 0) soon(conversation)
    })
    // The others drop a profile that a revoked device signed, so it is signed again.
    people.revocationSeen.on(({ account }) => {
      if (account === identity.account && !identity.isRevoked && !profiles.seal(account) && profiles.vcard(account))
        profiles.update({}).catch(onError)
    })

    network.on(offerFrame, (peer, { versions }) => {
      const { wanted } = this.#with(peer)
      for (const each of peer.known ? versions : [])
        if (profiles.isNews(each) && wanted.size < LIMITS.members) wanted.set(each.account, each)
      this.#ask(peer)
    })
    network.on(askFrame, (peer, { account }) => {
      const seal =
        this.#with(peer).offered.has(account) &&
        this.#concerns(peer, account) &&
        !peer.congested &&
        profiles.seal(account)
      if (seal) peer.send(profileFrame, { seal }, profiles.vcard(account))
    })
    network.on(profileFrame, async (peer, { seal }, vcard) => {
      const dealings = this.#with(peer)
      if (dealings.asking !== seal.account) return
      const genuine =
        vcard.length <= LIMITS.profileBytes && isAuthentic(seal, profileStatement(seal.account, seal.number, vcard))
      if (genuine && !people.isRevoked(seal)) await profiles.keep(seal, vcard).catch(onError)
      dealings.asking = undefined
      this.#ask(peer)
    })
    stopped.on(() => this.#offering.close())
  }

  #with(peer: Peer): Dealings {
    const dealings = this.#dealings.get(peer) ?? { offered: new Map(), wanted: new Map() }
    this.#dealings.set(peer, dealings)
    return dealings
  }

  /** Whether this person, the peer and this device are in a conversation together. */
  #concerns(peer: Peer, account: AccountId): boolean {
    const { identity, conversations, people } = this.#services
    if (people.isRevoked(peer)) return false
    if (peer.account === identity.account && account === identity.account) return true
    return conversations
      .all()
      .some(
        ({ state }) =>
          state.admits(peer.account, peer.device) && state.about(account).length > 0 && state.isMember(account),
      )
  }

  #ask(peer: Peer): void {
    const dealings = this.#with(peer)
    for (const [account, offered] of dealings.wanted) {
      if (dealings.asking) return
      // It may be offered a moment before the join that makes its person a member here, and then waits.
      if (!this.#concerns(peer, account)) continue
      dealings.wanted.delete(account)
      if (!this.#services.profiles.isNews(offered)) continue
      dealings.asking = account
      peer.send(askFrame, { account })
    }
  }

  #offer(): void {
    const { network, identity, profiles, people } = this.#services
    for (const conversation of this.#due) {
      const accounts = new Set([
        identity.account,
        ...(conversation?.otherDevices() ?? []).map(({ account }) => account),
      ])
      const seals = [...accounts].flatMap((account) => profiles.seal(account) ?? [])
      const hears = (peer: Peer): boolean =>
        conversation
          ? conversation.confirmedBy.has(peer.device)
          : peer.account === identity.account && !people.isRevoked(peer)
      for (const peer of network.peers().filter(hears)) {
        const { offered } = this.#with(peer)
        const news = seals.filter(({ account, signature }) => offered.get(account) !== signature)
        for (const { account, signature } of news) offered.set(account, signature)
        if (news.length > 0) peer.send(offerFrame, { versions: news.map((seal) => version.parse(seal)) })
      }
    }
    this.#due.clear()
  }
}
