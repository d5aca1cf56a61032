import { randomBytes } from 'node:crypto'
import { z } from 'zod'
import type { AccountId, DeviceId } from '../../../hooks/index.ts'
import { type Mailboxes, WaggleError } from '../../api/index.ts'
import { accountId, addresses, deviceId, Part, Serial, Signal } from '../../base/index.ts'
import type { AccountTables, Card, Identity, People } from '../../identity/index.ts'
import type { Network, Peer, Visits } from '../../network/index.ts'
import type { Home } from '../../storage/index.ts'
import type { Conversations } from '../../swarm/index.ts'
import type { MailKeys } from './keys.ts'
import type { MailRecord } from './record.ts'
import { DAY_MS, MAIL, type MailQuestions, secretSchema, slotOf, tokenOf, welcomeFrame, wishFrame } from './wire.ts'

const keeperSchema = z.object({ account: accountId, addresses, secret: secretSchema })
type Chosen = z.infer<typeof keeperSchema>

const schema = z.object({
  /** Contacts who were asked to keep this account's mail, and when. */
  asked: z.record(accountId, z.number()).default({}),
  suggested: z.boolean().default(false),
  /** Whom this device has opened a slot for, at each keeper. */
  opened: z.record(deviceId, z.array(accountId)).default({}),
})

const REACH_MS = 10_000
const HOUR_MS = 3_600_000
const ADDRESSES = 4

type Uses = {
  home: Home
  tables: AccountTables
  identity: Identity
  people: People
  network: Network
  visits: Visits
  conversations: Conversations
  questions: MailQuestions
  keys: MailKeys
}

/** The keepers that this account uses: choosing them, staying connected, and telling them its keys and slots. */
export class OwnKeepers extends Part<Uses> {
  readonly table = this.uses.tables.table('mail-keepers', keeperSchema, deviceId)
  readonly cancelled = this.uses.tables.table('mail-cancelled', z.literal(true), accountId)
  /** A keeper has the record of now, and can be collected from. */
  readonly ready = new Signal<[Peer]>(this.uses.onError)
  readonly #document = this.uses.home.document('mail-asked', schema, 'whom you asked to keep your mail')
  /** What each was last told, or that it refused. */
  readonly #told = new WeakMap<Peer, string>()
  readonly #turns = new WeakMap<Peer, Serial>()
  readonly #publishing = this.later(() => this.#publishAll())
  readonly #hourly = this.later(() => this.#everyHour())

  override start(): void {
    const { network, conversations, people, identity, keys, emit } = this.uses
    network.dialer.want(() => (identity.isRevoked ? [] : this.all().map(([device]) => device)))
    const publishSoon = (): void => void (this.all().length > 0 && this.#publishing.soon(20))
    const news = [keys.table.changed, identity.revoked, this.cancelled.changed, people.blocked.changed]
    for (const signal of [...news, conversations.regrouped, conversations.chosen]) signal.on(publishSoon)
    this.table.changed.on((device) => {
      const keeper = this.table.get(device)
      if (keeper) network.remember({ ...keeper, device: device as DeviceId })
      network.dialer.replan()
      publishSoon()
      emit({ name: 'mailbox', params: {} })
    })
    network.connected.on((peer) => {
      this.#wish(peer)
      if (this.table.get(peer.device)) this.#publishing.after(0)
      // It was given up while it was away, or on another device.
      else if (this.#document.data.opened[peer.device]) return this.#close(peer)
    })
    network.on(welcomeFrame, (peer) => {
      this.#told.delete(peer)
      if (this.table.get(peer.device)) publishSoon()
      else if (this.#document.data.asked[peer.account] && !people.isRevoked(peer))
        this.#adopt(peer, network.addressesOf(peer)).catch(() => {})
    })
    for (const [device, keeper] of this.all())
      if (!network.book.accountOf(device)) network.remember({ ...keeper, device })
    this.#hourly.soon(5000)
  }

  all(): [DeviceId, Chosen][] {
    return (this.table.all() as [DeviceId, Chosen][]).slice(0, MAIL.keepers)
  }

  /** It rises with every change, and is the same on all devices that have the same keepers. */
  get number(): number {
    return Math.max(0, ...this.table.entries().map(([, { stamp }]) => stamp))
  }

  /** Those that may not have the slots and keys of now. */
  untold(): DeviceId[] {
    const { network, identity } = this.uses
    return (identity.isRevoked ? [] : this.all()).flatMap(([device, keeper]) => {
      const peer = network.peer(device)
      return peer && ['refused', this.#state(keeper).version].includes(this.#told.get(peer) ?? '') ? [] : [device]
    })
  }

  list(): Pick<Mailboxes, 'using' | 'asked' | 'cancelled' | 'suggested'> {
    const { people, network } = this.uses
    const named = (account: AccountId): { account: string; name: string } => ({
      account,
      name: people.shownName(account),
    })
    const stateOf = (peer?: Peer): Mailboxes['using'][number]['state'] =>
      !peer || !this.#told.has(peer) ? 'away' : this.#told.get(peer) === 'refused' ? 'refusing' : 'online'
    return {
      using: this.all().map(([device, { account }]) => ({
        ...named(account),
        device,
        state: stateOf(network.peer(device)),
      })),
      asked: (Object.keys(this.#document.data.asked) as AccountId[]).map(named),
      suggested: this.#document.data.suggested || this.number > 0,
      cancelled: this.cancelled.all().map(([account]) => named(account as AccountId)),
    }
  }

  async use(card: Card): Promise<void> {
    const { identity, network, people, visits } = this.uses
    identity.requireStanding()
    if (card.account === identity.account)
      throw new WaggleError('bad-card', 'Your own devices pass your messages on already. Use the card of someone else.')
    await network.addresses()
    if (network.mode === 'off') throw new WaggleError('network-off', 'The network is off. Turn it on first.')
    network.remember(card)
    const peer = await visits.reach([card.device], REACH_MS)
    if (!peer)
      throw new WaggleError('unreachable', 'That device did not answer. Check that it is running, and try again.')
    const adopt = async (at: Peer): Promise<void> => {
      if (at.account !== card.account)
        throw new WaggleError('bad-card', 'The device on that card belongs to another account.')
      people.noteName(card.account, card.name)
      await this.#adopt(at, [...card.addresses, ...network.addressesOf(at)])
    }
    // A relayed connection soon makes way for a direct one. What a keeper was told is noted by connection, so all is done again.
    await network.acrossReplacement(peer, adopt)
  }

  async giveUp(which: { account: AccountId; device?: DeviceId }): Promise<void> {
    const chosen = this.all().filter(
      ([device, { account }]) => account === which.account && device === (which.device ?? device),
    )
    if (chosen.length === 0) throw new WaggleError('not-kept', 'You do not use that mailbox.')
    for (const [device] of chosen) {
      await this.table.set(device, null)
      const peer = this.uses.network.peer(device)
      if (peer) await this.#close(peer)
    }
  }

  async ask(account: AccountId, asking: boolean): Promise<void> {
    const { asked } = this.#document.data
    if (asking) asked[account] = Date.now()
    else delete asked[account]
    await this.#document.save()
    for (const peer of this.uses.network.peers()) if (peer.account === account) this.#wish(peer)
    this.uses.emit({ name: 'mailbox', params: {} })
  }

  async noteSuggested(): Promise<void> {
    this.#document.data.suggested = true
    await this.#document.save()
    this.uses.emit({ name: 'mailbox', params: {} })
  }

  #wish(peer: Peer): void {
    const asked = this.#document.data.asked[peer.account]
    if (asked) peer.send(wishFrame, { asked })
  }

  async #adopt(peer: Peer, where: readonly string[]): Promise<void> {
    const known = this.table.get(peer.device)
    if (!known && this.all().length >= MAIL.keepers)
      throw new WaggleError('too-large', `An account can have at most ${MAIL.keepers} mailboxes.`)
    const keeper = {
      account: peer.account,
      addresses: [...new Set(where)].slice(0, ADDRESSES),
      secret: known?.secret ?? randomBytes(16).toString('hex'),
    }
    this.#told.delete(peer)
    await this.#publish(peer, keeper).catch((error) => {
      if (error.code !== 'not-kept') throw error
      throw new WaggleError(
        'not-kept',
        'That device has not agreed to keep your mail. Ask its owner to offer it first.',
      )
    })
    if (JSON.stringify(keeper) !== JSON.stringify(known)) await this.table.set(peer.device, keeper)
    await this.ask(peer.account, false)
    this.ready.emit(peer)
  }

  /** Contacts and the members of private groups, with those who are invited, and this account itself. */
  #holders(): Set<AccountId> {
    const { conversations, identity, people } = this.uses
    const holders = new Set([identity.account])
    conversations.each(({ phase, mode, state, partner }) => {
      if (phase.name === 'joining' && partner) holders.add(partner)
      if (mode === 'public' || !['member', 'healing'].includes(phase.name)) return
      const isPerson = (key: AccountId): boolean =>
        state.isMember(key) || (state.role(key) === 'invited' && state.of(key).invitations.some(({ link }) => !link))
      for (const key of state.keys() as AccountId[]) if (isPerson(key)) holders.add(key)
    })
    for (const [account] of [...this.cancelled.all(), ...people.blocked.all()]) holders.delete(account as AccountId)
    return holders
  }

  #noteTold(peer: Peer, what: string): void {
    this.#told.set(peer, what)
    this.uses.emit({ name: 'mailbox', params: {} })
  }

  #state({ secret }: Chosen): { record: MailRecord; holders: AccountId[]; version: string } {
    const [record, holders] = [this.uses.keys.record(), [...this.#holders()].slice(0, MAIL.slots)]
    return { record, holders, version: JSON.stringify([record, holders, secret]) }
  }

  #inTurn(peer: Peer, work: () => Promise<void>): Promise<void> {
    const turns = this.#turns.get(peer) ?? new Serial()
    this.#turns.set(peer, turns)
    return turns.run(work)
  }

  #publish(peer: Peer, keeper: Chosen): Promise<void> {
    const { keys, questions, people } = this.uses
    const { opened } = this.#document.data
    const slotFor = (holder: AccountId | 'card'): string => slotOf(tokenOf(keeper.secret, holder), holder)
    return this.#inTurn(peer, async () => {
      await keys.tend(true)
      const { record, holders, version } = this.#state(keeper)
      if (this.#told.get(peer) === version) return
      const unwanted = [...this.cancelled.all(), ...people.blocked.all()].map(([account]) => account as AccountId)
      const shut = [...new Set([...(opened[peer.device] ?? []), ...unwanted]).difference(new Set(holders))]
      peer.known = true
      const slots = {
        card: slotFor('card'),
        open: holders.map(slotFor).sort(),
        shut: shut.slice(0, MAIL.slots).map(slotFor),
      }
      await questions.publish.ask(peer, { record, ...slots }).catch((error) => {
        if (error.code === 'not-kept') this.#noteTold(peer, 'refused')
        throw error
      })
      this.#noteTold(peer, version)
      keys.published(record)
      opened[peer.device] = holders
      this.#document.saveSoon()
    })
  }

  /** It shuts every slot. What is still there is collected. */
  #close(peer: Peer): Promise<void> {
    const { questions, keys } = this.uses
    return this.#inTurn(peer, async () => {
      this.#told.delete(peer)
      await questions.publish.ask(peer, { record: keys.record(), open: [], shut: [] })
      delete this.#document.data.opened[peer.device]
      this.#document.saveSoon()
      this.ready.emit(peer)
    }).catch(() => {})
  }

  #publishAll(): void {
    const { network, notices, people, identity } = this.uses
    for (const [device, keeper] of identity.isRevoked ? [] : this.all()) {
      const peer = network.peer(device)
      if (!peer || this.#told.get(peer) === 'refused') continue
      this.#publish(peer, keeper).then(
        () => this.ready.emit(peer),
        ({ code }) => {
          const message = `${people.shownName(keeper.account) || 'A keeper'} no longer keeps your mail. Choose another mailbox in Settings.`
          if (code === 'not-kept') notices.tell({ kind: 'mailbox', message }, true)
          else if (!peer.closed) this.#publishing.soon(REACH_MS)
        },
      )
    }
  }

  #everyHour(): void {
    const { network, keys, onError } = this.uses
    this.#hourly.soon(HOUR_MS)
    if (keys.secrets.length > 1) keys.tend(false).catch(onError)
    for (const [device, keeper] of this.all()) {
      const peer = network.peer(device)
      const best = peer ? network.credible(peer.hello.addresses, peer).slice(0, ADDRESSES) : []
      // Each change is a commit in every private conversation, so a keeper that moves is followed once a day at most.
      const isSettled = Date.now() - (this.table.entry(device)?.stamp ?? 0) > DAY_MS
      if (best[0] && !keeper.addresses.includes(best[0]) && isSettled)
        this.table.set(device, { ...keeper, addresses: best }).catch(onError)
    }
    this.#publishAll()
  }
}
