import { randomBytes } from 'node:crypto'
import { isIPv4 } from 'node:net'
import type { Duplex } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import { type AccountId, type DeviceId, LIMITS } from '../../hooks/index.ts'
import { messageOf, type NetworkMode, WaggleError } from '../api/index.ts'
import { Part, Serial, Signal } from '../base/index.ts'
import { type Card, type Identity, type People, parseWho } from '../identity/index.ts'
import type { Home } from '../storage/index.ts'
import { AddressBook } from './address-book.ts'
import { isCredible, isFarAway } from './credible.ts'
import { Dialer } from './dialer.ts'
import type { FrameType, RawFrame } from './frames.ts'
import { interfacesNow } from './lan/interfaces.ts'
import { Neighbours } from './lan/neighbours.ts'
import { bestFirst, onTheCable } from './lan/ranking.ts'
import { listenIn } from './listen.ts'
import { introductionFrame, Peer } from './peer.ts'
import { hostOf, reachOf } from './reach.ts'
import type { NetworkSettings } from './settings.ts'
import type {
  Announcing,
  Connection,
  Found,
  Internet,
  InternetOptions,
  StartTransport,
  Transport,
} from './transport.ts'
import { watchSurroundings } from './wake.ts'

type Uses = {
  home: Home
  identity: Identity
  people: People
  settings: NetworkSettings
  /** The one to start in. */
  mode: NetworkMode
  listen: string[]
  transport: StartTransport
}
type Handler = (peer: Peer, frame: RawFrame) => Promise<void> | void

/** Two connections that appear within this time are both sides dialling at once. */
const CROSSING_MS = 3000

/** One connection to each reachable device, shared by every conversation. */
export class Network extends Part<Uses> {
  readonly connected = new Signal<[Peer]>(this.uses.onError)
  readonly disconnected = new Signal<[Peer]>(this.uses.onError)
  readonly changed = new Signal(this.uses.onError)
  /** The mode or this device's addresses changed, or the machine woke. */
  readonly renewed = new Signal(this.uses.onError)
  /** A device announced itself on the local network. */
  readonly sighted = new Signal<[Found]>(this.uses.onError)
  /** A node that was dialled has said what it offers, and where it sees this device. */
  readonly witnessed = new Signal(this.uses.onError)
  /** Somebody dialled this device from outside, over this version of IP. */
  readonly reached = new Signal<[4 | 6]>(this.uses.onError)
  /** A card or link that the user gave names ways into the DHT. */
  readonly shown = new Signal<[entries: string[]]>(this.uses.onError)
  /** The user gave this account's card, which may say more than the network reads. */
  readonly met = new Signal<[AccountId, card: string]>(this.uses.onError)
  /** A peer opened a stream. Whoever listens must end it. */
  readonly streamOpened = new Signal<[Peer, Duplex]>(this.uses.onError)
  readonly book = new AddressBook(this.uses.home)
  readonly dialer = new Dialer({
    isConnected: (device) => this.#peers.has(device),
    addresses: (device) => this.book.addresses(device, this.mode),
    dial: (device, addresses) => this.dial(device, addresses),
    contain: (work) => this.contain(work),
  })
  mode: NetworkMode = 'off'
  relaysFor: (peer: Peer) => boolean = () => false
  /** The DHT lies wholly inside the user's own network, so the private addresses in it are meant for this device. */
  dhtIsPrivate: () => boolean = () => false
  readonly #peers = new Map<DeviceId, Peer>()
  readonly #greetings = new Map<Connection, Promise<unknown>>()
  readonly #handlers = new Map<unknown, Handler>()
  readonly #neighbours = new Neighbours()
  /** Connections over which this device has not given its name. */
  readonly #nameless = new WeakSet<Connection>()
  readonly #switching = new Serial()
  #transport: Transport | undefined
  #stopWatching: (() => void) | undefined
  #run = ''

  override async start(): Promise<void> {
    const { mode, listen, onError } = this.uses
    this.on(introductionFrame, (peer, told) => {
      if (peer.hello.name || !told.name) return
      Object.assign(peer.hello, told)
      if (this.book.accountOf(peer.device)) this.keep(peer)
      this.changed.emit()
    })
    const listening = this.setMode(mode)
    // An address that the user chose must work. Otherwise the history can be read while the network starts.
    if (listen.length > 0) await listening
    else listening.catch(onError)
  }

  override stop(): Promise<void> {
    return this.setMode('off')
  }

  /** Only in `internet` mode. */
  get internet(): Internet | undefined {
    return this.#transport?.internet
  }

  peers(): Peer[] {
    return [...this.#peers.values()]
  }

  peer(device: DeviceId): Peer | undefined {
    return this.#peers.get(device)
  }

  accounts(): Set<AccountId> {
    return new Set(this.peers().map(({ account }) => account))
  }

  /** Waits for the transport if it is starting. */
  addresses(): Promise<string[]> {
    return this.#switching.run(() => this.addressesNow())
  }

  /** The best first, and no more than a frame may carry. */
  addressesNow(): string[] {
    return bestFirst(this.#transport?.addresses() ?? [], interfacesNow()).slice(0, LIMITS.addressesPerDevice)
  }

  /** Ways into the DHT that have worked from here, and should from anywhere. */
  entries(): string[] {
    return [...new Set(this.internet?.dht.entries())].filter(isFarAway).slice(0, LIMITS.entriesPerCard)
  }

  /** For a device that is close by and does not listen to mDNS. */
  linkLocalAddresses(): string[] {
    return onTheCable(this.#transport?.addresses() ?? [], interfacesNow())
  }

  port(): number | undefined {
    return this.#transport?.port?.()
  }

  /** The one IPv4 host that the user has told it to listen on, if that is so. */
  onlyHost(): string | undefined {
    const [host, ...others] = new Set(this.uses.listen.map(hostOf))
    return host && others.length === 0 && isIPv4(host) ? host : undefined
  }

  announcing(): Announcing[] {
    return this.#transport?.announcing?.() ?? []
  }

  /** A frame that fails its schema ends the connection. A type that nobody handles is skipped: it may be newer. */
  on<Fields>(
    frame: FrameType<Fields>,
    handle: (peer: Peer, fields: Fields, payload: Buffer) => Promise<void> | void,
  ): void {
    this.#handlers.set(frame.type, (peer, { header, payload }) => handle(peer, frame.schema.parse(header), payload))
  }

  /** The account that an id or a card names. A card's addresses are remembered. */
  meet(who: string): AccountId {
    const { account, card } = parseWho(who)
    if (card) {
      this.uses.people.noteName(account, card.name)
      this.met.emit(account, who)
      this.remember(card)
    }
    return account
  }

  /** Addresses that the user gave. A `pinned` device is dialled whether or not it shares anything with this one. */
  remember({ account, device, addresses, entries }: Omit<Card, 'name'>, pinned?: true): void {
    if (device === this.uses.identity.device) return
    if (entries) this.shown.emit(entries)
    this.book.note(device, { account, addresses, given: addresses, pinned })
    this.#introduce(this.#peers.get(device))
    this.dialer.moved(device)
  }

  /** Addresses that a peer gave, for itself or for another device. */
  learn({ device, addresses, account }: Found & { account?: AccountId }, teller?: Peer): void {
    const known = { account: this.book.accountOf(device) ?? account, addresses: this.credible(addresses, teller) }
    if (this.book.note(device, known)) this.dialer.moved(device)
  }

  /** This device has dealings with the peer, so its name and addresses are worth keeping. */
  keep(peer: Peer): void {
    const { hello, account } = peer
    this.uses.people.noteName(account, hello.name)
    this.book.note(peer.device, { account, addresses: this.addressesOf(peer) })
    this.#introduce(peer)
    this.dialer.replan()
  }

  addressesOf(peer: Peer): string[] {
    const { connection, hello } = peer
    return [
      ...new Set([...(connection.dialled ? [connection.address] : []), ...this.credible(hello.addresses, peer)]),
    ].slice(0, LIMITS.addressesPerDevice)
  }

  isStranger(device: DeviceId): boolean {
    return !this.book.accountOf(device) && !this.dialer.wanted.has(device)
  }

  credible(addresses: readonly string[], teller?: Peer): string[] {
    const onLoopback = teller ? reachOf(teller.connection.address) === 'loopback' : this.mode === 'loopback'
    return addresses
      .filter((address) => isCredible(address, { internet: this.mode === 'internet', onLoopback }))
      .slice(0, LIMITS.addressesPerDevice)
  }

  async connect(card: Card): Promise<Peer> {
    if (card.device === this.uses.identity.device) throw new WaggleError('bad-card', "That is this device's own card.")
    await this.addresses()
    if (!this.#transport) throw new WaggleError('network-off', 'The network is off. Turn it on first.')
    this.remember(card, true)
    // More than one try: the first may join a dial of older addresses, or cross with the other side's.
    for (let tries = 0; tries < 3 && !this.#peers.has(card.device); tries++) {
      await setTimeout(tries * 200)
      if (!this.#peers.has(card.device)) await this.dialer.dial(card.device).catch(() => {})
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

  /** One try, without back-off, and even if the device is connected: the new connection replaces the old. */
  async dial(device: DeviceId, addresses: readonly string[]): Promise<void> {
    // They may have been found before the mode changed.
    await this.#transport?.dial(device, this.book.allowed(device, addresses, this.mode))
    await this.#greeted(device)
  }

  /**
   * Does the work once more if it fails because its connection has made way for another, as when two devices dial each
   * other at once. The other side may choose first.
   */
  async acrossReplacement<T>(peer: Peer, work: (peer: Peer) => Promise<T>): Promise<T> {
    try {
      return await work(peer)
    } catch (error) {
      const next = peer.closed && (await this.#greeted(peer.device).then(() => this.#peers.get(peer.device)))
      if (!next) throw error
      return work(next)
    }
  }

  /** With `restart`, also when the mode stays the same, so that changed settings take effect. */
  setMode(mode: NetworkMode, restart = false): Promise<void> {
    return this.#switching.run(async () => {
      if (mode === this.mode && !restart) return
      const transport = this.#transport
      this.#transport = undefined
      this.mode = 'off'
      this.dialer.stop()
      this.#stopWatching?.()
      for (const connection of this.#greetings.keys()) connection.stream.destroy()
      for (const peer of this.peers()) this.#drop(peer)
      await transport?.stop()
      if (mode !== 'off') {
        this.#transport = await listenIn(mode, this.uses, (listen) => this.#start(mode, listen))
        this.mode = mode
        this.dialer.start()
        this.#stopWatching = watchSurroundings(
          () => this.addressesNow(),
          (why) => this.#renew(why),
        )
      }
      this.renewed.emit()
      this.changed.emit()
    })
  }

  #start(mode: NetworkMode, listen: string[]): Promise<Transport> {
    const { identity, settings, transport } = this.uses
    const { publicDht, announce } = settings.data
    const relaysFor = (device: DeviceId): boolean => {
      const peer = this.#peers.get(device)
      return peer !== undefined && this.relaysFor(peer)
    }
    const internet: InternetOptions = {
      ...{ publicDht, announce, relaysFor },
      isStranger: (device) => this.isStranger(device),
      dhtIsPrivate: () => this.dhtIsPrivate(),
      witnessed: () => this.witnessed.emit(),
      reached: (family) => this.reached.emit(family),
    }
    this.#run = randomBytes(8).toString('hex')
    return transport({
      key: identity.key,
      listen,
      alsoIpv6: mode !== 'loopback' && this.uses.listen.length === 0,
      multicast: mode !== 'loopback',
      internet: mode === 'internet' ? internet : undefined,
      events: {
        connection: (connection) => this.#greet(connection),
        stream: async (device, stream) => {
          await this.#greeted(device)
          const peer = this.#peers.get(device)
          if (peer && !peer.limited) this.streamOpened.emit(peer, stream)
          else stream.destroy()
        },
        found: (found) => this.#sight(found),
      },
    })
  }

  #sight({ device, addresses }: Found): void {
    this.#neighbours.hear(device)
    const peer = this.#peers.get(device)
    if (peer && this.#recognise(peer)) this.changed.emit()
    const local = addresses.filter((address) => isCredible(address, { internet: false, onLoopback: false }))
    this.sighted.emit({ device, addresses: local })
  }

  /** Returns whether the peer has just turned out to be nearby. It may connect before its announcement is heard. */
  #recognise(peer: Peer): boolean {
    this.#introduce(peer)
    if (peer.nearby || !this.#neighbours.includes(peer.connection, this.mode)) return false
    peer.nearby = true
    return true
  }

  /** The name is for devices that this one has dealings with, and for neighbours, unless it only came to ask them something. */
  #tellsName(connection: Connection): boolean {
    const { device, outbound } = connection
    const purpose = this.dialer.purpose(device)
    if (purpose === 'dealings' || this.book.accountOf(device)) return true
    const isVisit = purpose === 'question' && outbound && !this.#neighbours.hasHeard(device)
    return !isVisit && this.#neighbours.includes(connection, this.mode)
  }

  #introduce(peer: Peer | undefined): void {
    if (!peer || !this.#nameless.has(peer.connection) || !this.#tellsName(peer.connection)) return
    this.#nameless.delete(peer.connection)
    peer.send(introductionFrame, { name: this.uses.identity.name, addresses: this.addressesNow() })
  }

  #renew(why: 'woke' | 'moved'): void {
    this.uses.log('info', why === 'woke' ? 'Woke' : 'The addresses changed', { addresses: this.addressesNow() })
    for (const peer of this.peers()) peer.probe()
    this.dialer.start()
    this.renewed.emit()
    this.changed.emit()
  }

  #greeted(device: DeviceId): Promise<unknown> {
    return Promise.all(
      [...this.#greetings].flatMap(([connection, greeting]) => (connection.device === device ? [greeting] : [])),
    )
  }

  #greet(connection: Connection): void {
    const { identity, log } = this.uses
    const [oldest] = this.#greetings.keys()
    if (this.#greetings.size >= LIMITS.greetings) oldest?.stream.destroy()
    const named = this.#tellsName(connection)
    if (!named) this.#nameless.add(connection)
    const hello = {
      certificate: identity.deviceCertificate,
      name: named ? identity.name : '',
      addresses: named ? this.addressesNow() : [],
      seen: connection.address,
      run: this.#run,
    }
    const greeting = Peer.greet(connection, hello)
      .then((peer) => this.#adopt(peer))
      .catch((error) => log('debug', 'A greeting failed', { device: connection.device, error: messageOf(error) }))
      .finally(() => this.#greetings.delete(connection))
    this.#greetings.set(connection, greeting)
  }

  /** When two connections appear at once, both sides must keep the same: a direct one, or the one that the lower id opened. */
  #prefers(old: Peer, fresh: Peer): boolean {
    if (old.hello.run !== fresh.hello.run) return false
    // A dial through a relay may end long after a better one. If the old connection is dead, its heartbeat will say so.
    if (old.limited !== fresh.limited) return fresh.limited
    if (fresh.since - old.since >= CROSSING_MS) return false
    if (old.relayed !== fresh.relayed) return fresh.relayed
    return (
      old.connection.outbound !== fresh.connection.outbound &&
      old.connection.outbound === this.uses.identity.device < old.device
    )
  }

  #adopt(peer: Peer): void {
    const { identity, log } = this.uses
    const old = this.#peers.get(peer.device)
    if (!this.#transport || peer.device === identity.device || (old && !old.closed && this.#prefers(old, peer))) {
      peer.close()
      return
    }
    if (old) this.#drop(old)
    const strangers = this.peers().filter(({ device, uses }) => uses.size === 0 && this.isStranger(device))
    if (strangers.length >= LIMITS.strangerConnections && strangers[0]) this.#drop(strangers[0])

    this.#peers.set(peer.device, peer)
    this.#recognise(peer)
    if (this.book.accountOf(peer.device)) this.keep(peer)
    log('info', 'Connected', { account: peer.account, device: peer.device, address: peer.connection.address })
    this.dialer.replan()
    this.connected.emit(peer)
    this.changed.emit()
    peer
      .listen((frame) => (peer.closed ? undefined : this.#handlers.get(frame.header.type)?.(peer, frame)))
      .catch((error) => {
        // Only a fault of the index is this device's own; any other is the peer's or the line's.
        if (error?.errcode) this.uses.onError(error)
        log('debug', 'A connection failed', { device: peer.device, error: messageOf(error) })
      })
      .finally(() => this.#drop(peer))
  }

  #drop(peer: Peer): void {
    peer.close()
    if (this.#peers.get(peer.device) !== peer) return
    this.#peers.delete(peer.device)
    this.uses.log('info', 'Disconnected', { device: peer.device })
    this.dialer.lost(peer.device, performance.now() - peer.since > CROSSING_MS)
    this.disconnected.emit(peer)
    this.changed.emit()
  }
}
