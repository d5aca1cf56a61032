import { z } from 'zod'
import { type AccountId, type DeviceId, LIMITS, type State } from '../../../hooks/index.ts'
import { ensure, Part } from '../../base/index.ts'
import type { Identity, People } from '../../identity/index.ts'
import { type Found, frameType, type Network, type Peer } from '../../network/index.ts'
import type { Conversation } from '../conversations/conversation.ts'
import type { Conversations } from '../conversations/conversations.ts'
import { bucketsOf } from '../sync/buckets.ts'
import type { Sync } from '../sync/sync.ts'
import { neighboursIn } from './overlay.ts'

/** "I could do without this connection." It is closed once both sides have said so. */
const spareFrame = frameType('spare', z.object({ spare: z.boolean() }))

const TURN_MS = 30_000
/** A connection gets this long to bring addresses and commits before it can be spare. */
const GRACE_MS = 5000

type Shape = { devices: Set<DeviceId>; buckets: DeviceId[][]; invited: AccountId[] }

type Uses = { identity: Identity; people: People; network: Network; conversations: Conversations; sync: Sync }

/** Decides which devices to be connected to: all of a small swarm, and neighbours in a large one. */
export class Topology extends Part<Uses> {
  /** Accounts to reach on any of their devices: one's own, the invited, and whoever invited. */
  sought: ReadonlySet<AccountId> = new Set()
  /** Further accounts that features want reached. Call the dialer's `replan` when they change. */
  readonly seekers: (() => Iterable<AccountId>)[] = []
  readonly #shapes = new WeakMap<State, Shape>()
  readonly #spare = new WeakMap<Peer, { here?: boolean; there?: boolean }>()
  readonly #pruning = this.later(() => this.#prune())

  override start(): void {
    const { network, conversations } = this.uses
    network.dialer.want(() => this.#wanted())
    network.dialer.planned.on(() => this.#pruning.soon(GRACE_MS))
    network.sighted.on((found) => this.#onSighted(found))
    network.on(spareFrame, (peer, { spare }) => {
      const said = ensure(this.#spare, peer, () => ({}))
      said.there = spare
      if (spare && said.here) this.#pruning.soon(0)
    })
    conversations.began.on(() => network.dialer.replan())
    conversations.regrouped.on(() => network.dialer.replan())
  }

  #shape(conversation: Conversation): Shape {
    const { state } = conversation
    const { account: self, device } = this.uses.identity
    let shape = this.#shapes.get(state)
    if (!shape) {
      const devices = conversation.otherDevices().map((other) => other.device)
      // In a small swarm every member looks for the invited, so that none depends on who invited them.
      const isSought = (key: AccountId): boolean =>
        state.role(key) === 'invited' &&
        state.of(key).invitations.some(({ account, link }) => !link && (account === self || !conversation.large))
      shape = {
        devices: new Set(devices),
        buckets: conversation.large ? bucketsOf(device, devices, (each) => each) : [],
        invited: (state.keys() as AccountId[]).filter(isSought),
      }
      this.#shapes.set(state, shape)
    }
    return shape
  }

  #wanted(): DeviceId[] {
    const { conversations, network, identity, people } = this.uses
    const turn = Math.floor(performance.now() / TURN_MS)
    const sought = new Set([identity.account, ...this.seekers.flatMap((seeker) => [...seeker()])])
    const wanted = conversations.all().flatMap((conversation) => {
      const { fetching } = conversation
      for (const account of fetching?.from ?? this.#shape(conversation).invited) sought.add(account)
      if (fetching) return []
      const { devices, buckets } = this.#shape(conversation)
      if (!conversation.large) return [...devices]
      return buckets.flatMap((bucket) => neighboursIn(bucket, (device) => network.dialer.standing(device), turn))
    })
    for (const [device, { account, pinned }] of network.book.entries())
      if (account && (pinned || sought.has(account)) && !people.isRevoked({ account, device })) wanted.push(device)
    this.sought = sought
    return wanted
  }

  #largeSwarmsOf(device: DeviceId): Conversation[] {
    return this.uses.conversations.all().filter((each) => each.large && this.#shape(each).devices.has(device))
  }

  /** Everyone on the local network is dialled, to be listed as nearby, except for a large swarm's other members. */
  #onSighted(found: Found): void {
    const { network } = this.uses
    const { device, addresses } = found
    if (network.dialer.wanted.has(device)) network.dialer.tryAt(device, addresses)
    else if (this.#largeSwarmsOf(device).length > 0) network.learn(found)
    else if (network.peers().filter((peer) => network.isStranger(peer.device)).length < LIMITS.strangerConnections)
      network.dialer.tryAt(device, addresses)
  }

  #prune(): void {
    const { network, sync } = this.uses
    for (const peer of network.peers()) {
      const said = ensure(this.#spare, peer, () => ({}))
      const swarms = this.#largeSwarmsOf(peer.device)
      const unwanted = swarms.length > 0 && !network.dialer.wanted.has(peer.device)
      const isFresh = performance.now() - peer.since < GRACE_MS
      const spare = unwanted && !isFresh && peer.uses.size === 0 && !swarms.some((swarm) => sync.isBehind(swarm))
      if (unwanted && !spare) this.#pruning.soon(GRACE_MS)
      if (spare && said.there) peer.close()
      else if (spare !== (said.here ?? false)) peer.send(spareFrame, { spare })
      said.here = spare
    }
  }
}
