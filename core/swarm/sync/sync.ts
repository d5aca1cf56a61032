import type { z } from 'zod'
import { type CommitId, type ConversationId, LIMITS } from '../../../hooks/index.ts'
import { ensure, Part, Signal } from '../../base/index.ts'
import type { Identity, People } from '../../identity/index.ts'
import type { Network, Peer } from '../../network/index.ts'
import type { Batch } from '../../storage/history/batches.ts'
import type { Growth, Node, Staged } from '../../storage/index.ts'
import type { Conversation } from '../conversations/conversation.ts'
import type { Conversations } from '../conversations/conversations.ts'
import { Announcer } from './announcer.ts'
import type { Channel, Channels } from './channel.ts'
import { Fetcher } from './fetcher.ts'
import { Forwarding } from './forwarding.ts'
import { closedFrame, headsFrame, packFrame, pushFrame, sourcesFrame } from './frames.ts'
import type { Gate } from './gate.ts'
import type { Intake } from './intake.ts'
import { isGap } from './intake.ts'
import type { Proofs } from './proofs.ts'
import type { Server } from './server.ts'
import type { Unpacking } from './unpacking.ts'

type Uses = {
  identity: Identity
  people: People
  conversations: Conversations
  network: Network
  gate: Gate
  intake: Intake
  unpacking: Unpacking
  channels: Channels
  server: Server
  proofs: Proofs
}

/** Receipts wait this long, so that one serves for many messages. */
const ANNOUNCE_MS = 15
/** A commit that a third member announces is usually already on its way from its author. */
const SECOND_HAND_MS = 15
/** In a large swarm forwarding delivers, and announcements only repair what it missed, so both of these wait longer. */
const REPAIR_MS = 500
const RETRY_MS = 30_000
const QUEUED_PUSHES = 16

/** Keeps every conversation in step with every connected member: live pushes, catch-up, and the gate before both. */
export class Sync extends Part<Uses> {
  /** This device has all that a member has. */
  readonly caughtUp = new Signal<[Conversation, Peer]>(this.uses.onError)
  /** A peer serves this device nothing, and may have shown the commit that removed it, in `answer` to a fetch or unasked. */
  readonly shutOut = new Signal<[ConversationId, Peer, notice: Buffer, answer: boolean]>(this.uses.onError)
  /** A member takes this device for a member. */
  readonly confirmed = new Signal<[Conversation, Peer]>(this.uses.onError)
  readonly #fetchers = new Map<Conversation, Fetcher>()
  readonly #announcer = this.hold(new Announcer())
  readonly #repairer = this.hold(new Announcer())
  readonly #forwarding = new Forwarding(this.uses.identity.device, this.uses.channels)
  /** Who was sent the commits of one flush. */
  readonly #pushed = new WeakMap<readonly Staged[], Set<Channel>>()
  readonly #retries = this.later(() => this.#retry())

  override start(): void {
    const { people, conversations, network } = this.uses
    this.#retries.soon(RETRY_MS)
    network.connected.on((peer) => {
      conversations.each((conversation) => this.#review(conversation, [peer]))
      this.#announcer.flush()
    })
    network.disconnected.on((peer) => {
      for (const channel of this.uses.channels.dropPeer(peer)) this.#shut(channel)
    })
    people.revocationSeen.on(() => {
      conversations.each((conversation) => this.#review(conversation))
    })
    conversations.began.on((conversation) => {
      for (const { peer } of this.uses.channels.of(conversation)) this.ask(conversation, peer)
    })
    conversations.changed.on((conversation) => this.#onChanged(conversation))
    conversations.flushed.on((conversation, commits, heads) => void this.#push(conversation, commits, heads))
    conversations.grew.on((conversation, growth) => this.#onGrowth(conversation, growth))

    network.on(headsFrame, (peer, { conversations: entries }) => {
      for (const { conversation, heads } of entries) this.#onHeads(peer, conversation, heads)
    })
    network.on(pushFrame, (peer, push, pack) => this.#onPush(peer, push, pack))
    network.on(sourcesFrame, (peer, told) => this.#onSources(peer, told))
    network.on(packFrame, async (peer, answer, pack) => {
      const channel = this.#existing(peer, answer.conversation)
      if (channel) await this.#fetcher(channel.conversation).receive(channel, answer, pack)
    })
    network.on(closedFrame, (peer, closed, notice) => this.#onClosed(peer, closed, notice))
  }

  /** Whether a connected member has said that it has commits which are not here yet. */
  isBehind(conversation: Conversation): boolean {
    return this.#fetcher(conversation).busy || this.#sources(conversation).length > 0
  }

  /** Whether a member is connected, and this device has all that it has announced. */
  isInStep(conversation: Conversation): boolean {
    const isLive = ({ state }: Channel): boolean => state.heads !== undefined && state.flow === 'live'
    return this.uses.channels.of(conversation).some(isLive) && !this.isBehind(conversation)
  }

  /** Asks a peer for its commits although it has announced none, as after an invitation from it. */
  ask(conversation: Conversation, peer: Peer): void {
    this.uses.channels.get(conversation, peer).apply({ is: 'invited' })
    this.#fetcher(conversation).consider()
  }

  override stop(): void {
    super.stop()
    for (const fetcher of this.#fetchers.values()) fetcher.close()
  }

  #existing(peer: Peer, id: ConversationId): Channel | undefined {
    const conversation = this.uses.conversations.find(id)
    return conversation && this.uses.channels.find(conversation, peer)
  }

  #sources(conversation: Conversation): Channel[] {
    return this.uses.channels.of(conversation).filter(({ state: { asking, flow }, peer, hasNews }) => {
      if (asking === 'resting' || !this.uses.gate.isSource(conversation, conversation.state, peer)) return false
      return flow === 'invited' || (conversation.fetching && flow !== 'live') || hasNews
    })
  }

  #fetcher(conversation: Conversation): Fetcher {
    return ensure(
      this.#fetchers,
      conversation,
      () =>
        new Fetcher({
          conversation,
          intake: this.uses.intake,
          unpacking: this.uses.unpacking,
          sources: () => this.#sources(conversation),
          contain: (work) => this.contain(work),
          onProgress: () => this.uses.conversations.changed.emit(conversation),
          onFetched: (channel) => {
            channel.fetched = conversation.history.heads.map(({ seq }) => seq)
            this.#compare(channel)
          },
        }),
    )
  }

  /** Opens and closes channels to match the members of now. */
  #review(conversation: Conversation, peers = this.uses.network.peers()): void {
    const { state, fetching } = conversation
    for (const peer of peers) {
      if (!this.uses.gate.isSource(conversation, state, peer) && !this.uses.channels.find(conversation, peer)) continue
      const channel = this.uses.channels.get(conversation, peer)
      const open = !fetching && this.uses.gate.isSource(conversation, state, peer)
      if (open === channel.open) continue
      if (open) {
        channel.apply({ is: 'admitted' })
        peer.known = true
        this.uses.network.keep(peer)
        this.#announce(channel)
        if (channel.state.standing === 'confirmed') this.#confirm(channel)
      } else {
        this.#shut(channel)
        if (!fetching) this.uses.server.refuse(peer, conversation.id)
      }
    }
    if (fetching) this.#fetcher(conversation).consider()
  }

  #shut(channel: Channel): void {
    channel.apply({ is: 'shut-out' })
    channel.serving = undefined
    this.#silenced(channel)
  }

  #confirm({ conversation, peer }: Channel): void {
    conversation.confirmedBy.add(peer.device)
    this.confirmed.emit(conversation, peer)
  }

  #silenced(channel: Channel): void {
    const { conversation, peer } = channel
    this.#fetchers.get(conversation)?.abandon(channel)
    if (
      conversation.confirmedBy.delete(peer.device) &&
      conversation.note.report &&
      this.uses.conversations.find(conversation.id) === conversation
    )
      this.uses.conversations.changed.emit(conversation)
  }

  #onChanged(conversation: Conversation): void {
    if (this.uses.conversations.find(conversation.id) === conversation) {
      this.#review(conversation)
      return
    }
    this.#fetchers.get(conversation)?.close()
    for (const channel of this.uses.channels.of(conversation)) this.#shut(channel)
    this.uses.channels.dropConversation(conversation)
    this.#fetchers.delete(conversation)
  }

  /** Sends what was written here, once: as soon as it is on disk, or if it changes the members, when the gate knows that. */
  #push(conversation: Conversation, commits: readonly Staged[], heads?: readonly Node[]): Set<Channel> {
    const written = commits.filter(({ origin }) => origin === 'written')
    return ensure(this.#pushed, commits, () => this.#forwarding.push(conversation, written, { heads }))
  }

  #onGrowth(conversation: Conversation, { commits, before }: Growth): void {
    const { id, state } = conversation
    if (this.uses.conversations.find(id) !== conversation) return
    if (state !== before) {
      for (const channel of this.uses.channels.of(conversation)) channel.proofs = 0
      this.#review(conversation)
    }
    const pushed = this.#push(conversation, commits)
    this.#forwarding.resume(conversation)
    for (const channel of this.uses.channels.of(conversation)) {
      if (!channel.open || pushed.has(channel)) continue
      const { standing } = channel.state
      if (standing === 'confirmed' && conversation.large) this.#repairer.add(channel, REPAIR_MS)
      // A peer that has shut this device out hears again only when the members change, which may let it back in.
      else if (standing !== 'refusing' || state !== before) this.#announce(channel)
    }
  }

  #announce(channel: Channel): void {
    this.#announcer.add(channel, ANNOUNCE_MS)
  }

  #retry(): void {
    this.#retries.soon(RETRY_MS)
    for (const conversation of this.uses.conversations.all())
      for (const channel of this.uses.channels.of(conversation)) {
        if (channel.open && channel.state.standing !== 'confirmed') {
          // A device that was shown its removal has tried its proofs, and has nothing new to say.
          if (!conversation.note.report) channel.proofs = 0
          this.#announce(channel)
        }
        if (channel.state.asking === 'resting') this.#fetcher(conversation).consider(1)
        channel.apply({ is: 'worth-asking' })
      }
  }

  #onSources(peer: Peer, { conversation: id, sources }: z.infer<typeof sourcesFrame.schema>): void {
    const { conversations, network, identity, onError } = this.uses
    const conversation = conversations.find(id)
    const fetch = conversation?.fetching
    if (!fetch || !this.uses.gate.isSource(conversation, conversation.state, peer)) return
    for (const source of sources) if (source.device !== identity.device) network.learn(source, peer)
    const from = new Set([...fetch.from, ...sources.map(({ account }) => account)])
    fetch.from = [...from].slice(0, 2 * LIMITS.cloneSources)
    conversations.noteChanged(conversation).catch(onError)
    network.dialer.replan()
  }

  #onHeads(peer: Peer, id: ConversationId, heads: readonly CommitId[]): void {
    const channel = this.#existing(peer, id)
    const conversation = channel?.conversation
    const isSource = conversation?.fetching && this.uses.gate.isSource(conversation, conversation.state, peer)
    if (!channel || !(channel.open || isSource)) return void this.uses.server.refuse(peer, id)
    const { standing } = channel.state
    channel.apply({ is: 'heads', heads })
    if (standing === 'outsider') return void this.ask(channel.conversation, peer)
    // It may have refused the last announcement, and needs to hear one now that it has not.
    if (standing === 'refusing') this.#announce(channel)
    if (standing !== 'confirmed') this.#confirm(channel)
    this.#compare(channel)
  }

  /** After a `gap`, what is missing is not on its way. */
  #compare(channel: Channel, gap = false): void {
    const { conversation, peer } = channel
    const { heads: theirs = [], flow } = channel.state
    const { conversations, identity } = this.uses
    const known = theirs.flatMap((id) => conversation.history.find(id) ?? [])
    if (peer.account !== identity.account && conversation.history.noteDelivered(known))
      conversations.changed.emit(conversation)
    if (known.length < theirs.length) {
      const wait = conversation.large ? REPAIR_MS : SECOND_HAND_MS
      if (channel.queued === 0) this.#fetcher(conversation).consider(flow === 'live' && !gap ? wait : 0)
      return
    }
    channel.apply({ is: 'caught-up' })
    this.caughtUp.emit(conversation, peer)
  }

  async #onPush(peer: Peer, push: z.infer<typeof pushFrame.schema>, pack: Buffer): Promise<void> {
    const { conversation: id, heads, proof, depth } = push
    const channel = this.#existing(peer, id)
    if (!channel?.open) return this.uses.proofs.hear(peer, id, pack)
    const { conversation } = channel
    const refused = (error: unknown): void => {
      if (isGap(error)) return
      this.uses.intake.report(conversation, peer, error)
      channel.apply({ is: 'fruitless' })
    }
    channel.apply({ is: 'worth-asking' })
    let stored: Promise<void> | undefined
    const store = (batch: Batch): Promise<void> => {
      channel.queued++
      stored = this.uses.intake
        .take(conversation, peer, batch, 'live', true)
        .catch(refused)
        .then(() => {
          channel.queued--
          if (!channel.open) return
          if (proof) this.#announce(channel)
          else if (channel.state.standing === 'confirmed') {
            const commits = batch.commits.map((commit) => commit.id)
            if (depth !== undefined && channel.state.asking === 'ready')
              this.#forwarding.owe(conversation, { commits, depth })
            channel.apply({ is: 'pushed', heads })
            this.#compare(channel, depth !== undefined && !conversation.history.find(commits.at(-1) ?? ''))
          }
        })
        .catch(this.uses.onError)
      return stored
    }
    await this.uses.unpacking.take(peer, pack, store).catch(refused)
    if (channel.queued >= QUEUED_PUSHES) await stored
  }

  #onClosed(peer: Peer, { conversation: id, request }: z.infer<typeof closedFrame.schema>, notice: Buffer): void {
    const channel = this.#existing(peer, id)
    channel?.apply({ is: 'closed', notice: notice.length > 0, answer: request !== undefined })
    if (channel) this.#silenced(channel)
    this.shutOut.emit(id, peer, notice, request !== undefined)
    if (channel) this.uses.proofs.offer(channel)
  }
}
