import { randomBytes } from 'node:crypto'
import { setTimeout } from 'node:timers/promises'
import { z } from 'zod'
import type { AccountId, DeviceId } from '../../hooks/ids.ts'
import { LIMITS } from '../../hooks/limits.ts'
import { WaggleError } from '../api/errors.ts'
import type { NetworkMode } from '../api/types.ts'
import { type Card, parseWho } from '../identity/card.ts'
import type { Identity } from '../identity/identity.ts'
import type { People } from '../identity/people.ts'
import type { Document } from '../store/document.ts'
import type { Home } from '../store/home.ts'
import { type Log, messageOf } from '../util/log.ts'
import { Signal } from '../util/signal.ts'
import { Serial } from '../util/tasks.ts'
import { Dialer } from './dialer.ts'
import type { FrameType, RawFrame } from './frames.ts'
import { Peer } from './peer.ts'
import { reachOf } from './reach.ts'
import type { Link, Transport } from './transport.ts'

export const networkSettings = z.object({
  mode: z.enum(['off', 'loopback', 'lan', 'internet']).default('lan'),
  /** Kept, so that a card stays good after a restart. */
  port: z.number().int().default(0),
})

type Parts = {
  home: Home
  identity: Identity
  people: People
  settings: Document<z.infer<typeof networkSettings>>
  listen: string[]
  log: Log
}
type Handler = (peer: Peer, frame: RawFrame) => Promise<void> | void

/** Two links that appear within this time are both sides dialling at once. */
const CROSSING_MS = 3000

/** One connection to each reachable device, shared by every conversation. */
export class Network {
  readonly connected = new Signal<[Peer]>()
  readonly disconnected = new Signal<[Peer]>()
  readonly changed = new Signal()
  mode: NetworkMode = 'off'
  readonly #parts: Parts
  readonly #peers = new Map<DeviceId, Peer>()
  readonly #greetings = new Map<Link, Promise<unknown>>()
  readonly #handlers = new Map<unknown, Handler>()
  readonly #dialer: Dialer
  readonly #switching = new Serial()
  #transport: Transport | undefined
  #run = ''

  constructor(parts: Parts) {
    this.#parts = parts
    this.#dialer = new Dialer(parts.home, {
      isConnected: (device) => this.#peers.has(device),
      dial: (device, addresses) => this.#dial(device, addresses),
    })
  }

  peers(): Peer[] {
    return [...this.#peers.values()]
  }

  accounts(): Set<AccountId> {
    return new Set(this.peers().map(({ account }) => account))
  }

  /** Waits for the transport if it is starting. Loopback addresses are left out where there are others. */
  addresses(): Promise<string[]> {
    return this.#switching.run(() => this.#addresses())
  }

  /** A frame that fails its schema ends the connection. A type that nobody handles is skipped: it may be newer. */
  on<Fields>(
    frame: FrameType<Fields>,
    handle: (peer: Peer, fields: Fields, payload: Buffer) => Promise<void> | void,
  ): void {
    this.#handlers.set(frame.type, (peer, { header, payload }) => handle(peer, frame.schema.parse(header), payload))
  }

  /** The account that an id or a card names. A card's device is remembered and dialled. */
  meet(who: string): AccountId {
    const { account, card } = parseWho(who)
    if (card) {
      this.#parts.people.noteName(account, card.name)
      this.remember(card)
    }
    return account
  }

  /** Dials a device at addresses that the user gave, now and whenever it is away. */
  remember({ account, device, addresses }: Omit<Card, 'name'>): void {
    if (device !== this.#parts.identity.device) this.#dialer.remember(device, account, addresses)
  }

  /** From now on this peer is redialled when it is away. */
  keep(peer: Peer): void {
    const { link, hello } = peer
    this.#parts.people.noteName(peer.account, hello.name)
    // What a peer says cannot send this device anywhere further than the peer itself is.
    const reach = reachOf(link.address)
    const told = hello.addresses.filter(
      (address) => reachOf(address) === 'lan' || (reach === 'loopback' && reachOf(address) === reach),
    )
    this.#dialer.remember(peer.device, peer.account, link.outbound ? [link.address, ...told] : told)
  }

  async connect(card: Card): Promise<Peer> {
    if (card.device === this.#parts.identity.device)
      throw new WaggleError('bad-card', "That is this device's own card.")
    await this.addresses()
    if (!this.#transport) throw new WaggleError('network-off', 'The network is off. Turn it on first.')
    this.remember(card)
    // More than one try: the first may join a dial of older addresses, or cross with the other side's.
    for (let tries = 0; tries < 3 && !this.#peers.has(card.device); tries++) {
      await setTimeout(tries * 200)
      if (!this.#peers.has(card.device)) await this.#dialer.dial(card.device, card.addresses).catch(() => {})
    }
    const peer = this.#peers.get(card.device)
    if (!peer)
      throw new WaggleError(
        'unreachable',
        'That device did not answer. Waggle keeps trying; check that it is running and on this network.',
      )
    if (peer.account !== card.account)
      throw new WaggleError('bad-card', 'The device on that card belongs to another account.')
    return peer
  }

  setMode(mode: NetworkMode): Promise<void> {
    return this.#switching.run(async () => {
      if (mode === this.mode) return
      const transport = this.#transport
      this.#transport = undefined
      this.mode = 'off'
      this.#dialer.stop()
      for (const link of this.#greetings.keys()) link.stream.destroy()
      for (const peer of this.peers()) this.#drop(peer)
      await transport?.stop()
      if (mode !== 'off') {
        this.#transport = await this.#listen(mode)
        this.mode = mode
        this.#dialer.start()
      }
      this.changed.emit()
    })
  }

  #addresses(): string[] {
    const all = this.#transport?.addresses() ?? []
    const outward = all.filter((address) => reachOf(address) !== 'loopback')
    return (outward.length > 0 ? outward : all).slice(0, LIMITS.addressesPerDevice)
  }

  async #listen(mode: NetworkMode): Promise<Transport> {
    const { identity, settings, listen } = this.#parts
    if (mode === 'loopback' && listen.some((address) => reachOf(address) !== 'loopback'))
      throw new WaggleError('cannot-listen', 'In loopback mode Waggle listens only on addresses of this machine.')
    // Loaded late: it takes longer than all the rest of the engine.
    const { startLibp2p } = await import('./libp2p.ts')
    this.#run = randomBytes(8).toString('hex')
    const start = (addresses: string[]): Promise<Transport> =>
      startLibp2p({
        key: identity.key,
        listen: addresses,
        multicast: mode !== 'loopback',
        events: {
          link: (link) => this.#greet(link),
          found: (device, found) =>
            this.#dialer.found(
              device,
              found.filter((address) => reachOf(address) === 'lan'),
            ),
        },
      })
    const onPort = (port: number): Promise<Transport> =>
      start([`/ip4/${mode === 'loopback' ? '127.0.0.1' : '0.0.0.0'}/tcp/${port}`])
    try {
      if (listen.length > 0) return await start(listen)
      const transport = await onPort(settings.data.port).catch(() => onPort(0))
      settings.data.port = Number(/\/tcp\/(\d+)/.exec(transport.addresses()[0] ?? '')?.[1] ?? 0)
      settings.saveSoon()
      return transport
    } catch (cause) {
      const where = listen.join(', ') || 'any port'
      throw new WaggleError(
        'cannot-listen',
        `Waggle cannot listen on ${where}. The address may be mistyped or in use.`,
        { cause },
      )
    }
  }

  async #dial(device: DeviceId, addresses: string[]): Promise<void> {
    const allowed = addresses.filter((address) => this.mode !== 'loopback' || reachOf(address) === 'loopback')
    await this.#transport?.dial(device, allowed)
    await Promise.all([...this.#greetings].flatMap(([link, greeting]) => (link.device === device ? [greeting] : [])))
  }

  #greet(link: Link): void {
    const { identity, log } = this.#parts
    const run = this.#run
    // The name is for neighbours and for devices that this one has dealings with.
    const named = reachOf(link.address) !== 'remote' || this.#dialer.knows(link.device)
    const hello = {
      certificate: identity.deviceCertificate,
      name: named ? identity.name : '',
      addresses: named ? this.#addresses() : [],
      run,
    }
    const greeting = Peer.greet(link, hello)
      .then((peer) => this.#adopt(peer))
      .catch((error) => log('debug', 'A greeting failed', { device: link.device, error: messageOf(error) }))
      .finally(() => this.#greetings.delete(link))
    this.#greetings.set(link, greeting)
  }

  /** When both sides dial at once, both must keep the same link: the one that the lower id opened. */
  #prefers(old: Peer, fresh: Peer): boolean {
    const crossed =
      old.hello.run === fresh.hello.run &&
      old.link.outbound !== fresh.link.outbound &&
      fresh.since - old.since < CROSSING_MS
    return crossed && old.link.outbound === this.#parts.identity.device < old.device
  }

  #adopt(peer: Peer): void {
    const { identity, log } = this.#parts
    const old = this.#peers.get(peer.device)
    if (peer.device === identity.device || (old && !old.closed && this.#prefers(old, peer))) {
      peer.close()
      return
    }
    if (old) this.#drop(old)
    const strangers = this.peers().filter(({ device }) => !this.#dialer.knows(device))
    if (strangers.length >= LIMITS.strangerConnections && strangers[0]) this.#drop(strangers[0])

    this.#peers.set(peer.device, peer)
    if (this.#dialer.knows(peer.device)) this.keep(peer)
    log('info', 'Connected', { account: peer.account, device: peer.device, address: peer.link.address })
    this.connected.emit(peer)
    this.changed.emit()
    peer
      .listen((frame) => (peer.closed ? undefined : this.#handlers.get(frame.header.type)?.(peer, frame)))
      .catch((error) => log('debug', 'A link failed', { device: peer.device, error: messageOf(error) }))
      .finally(() => this.#drop(peer))
  }

  #drop(peer: Peer): void {
    peer.close()
    if (this.#peers.get(peer.device) !== peer) return
    this.#peers.delete(peer.device)
    this.#parts.log('info', 'Disconnected', { device: peer.device })
    this.#dialer.lost(peer.device, performance.now() - peer.since > CROSSING_MS)
    this.disconnected.emit(peer)
    this.changed.emit()
  }
}
