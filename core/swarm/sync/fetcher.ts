import type { z } from 'zod'
import { type CommitId, LIMITS } from '../../../hooks/index.ts'
import { Delayed, expectChecks } from '../../base/index.ts'
import type { Batch } from '../../storage/history/batches.ts'
import type { History } from '../../storage/index.ts'
import type { Conversation } from '../conversations/conversation.ts'
import type { Channel } from './channel.ts'
import type { packFrame } from './frames.ts'
import { moreFrame, WINDOW, wantFrame } from './frames.ts'
import type { Intake } from './intake.ts'
import type { Unpacking } from './unpacking.ts'

/** After this, a source makes way for another that has news. What it has on its way is still taken. */
const TURN_MS = 4000
/** Sources that together bring less than this in a turn are silent. They may be sharing one slow line. */
const SIGN_OF_WORK = 4096
/** How long bytes may arrive without a new commit before one more source is asked. It doubles each time. */
const PATIENCE_MS = 12_000
/** A catch-up of more commits than this is announced as a whole. */
const BULK = 200

/** An answer may repeat what is here, but one that goes on for this many commits more than all of it is endless. */
const IDLE_COMMITS = 50

export const headIds = ({ heads }: Pick<History, 'heads'>): CommitId[] =>
  heads.slice(-LIMITS.headsPerFrame).map(({ id }) => id)

/** The heads, and older commits at doubling distances: the answer then repeats no more than this side is ahead. */
function summary(history: History): CommitId[] {
  const have = new Set(headIds(history))
  for (let back = 1; back < history.size; back = back < 8 ? back + 1 : back * 2)
    have.add(history.table.at(history.size - back).id)
  return [...have]
}

type Uses = {
  conversation: Conversation
  intake: Intake
  unpacking: Unpacking
  /** The channels worth asking now. */
  sources(): Channel[]
  /** Runs what a timer starts, and reports its failure. */
  contain(work: () => void): void
  onProgress(): void
  /** A peer's whole answer is stored. */
  onFetched(channel: Channel): void
}
/** One "want" and its answer. */
type Request = {
  channel: Channel
  number: number
  began: number
  /** How many more packs the peer may send, and how many of those it has sent are not stored yet. */
  allowed: number
  storing: number
  /** It is asked for no more. */
  ending: boolean
  /** Commits in a row that were no news, and whether any was. */
  idle: number
  brought: boolean
  heads: unknown
  /** The peer's counts of bytes and of frames when it was last looked at. */
  received: number
  frames: number
  /**
   * Other frames arrive, and little else, so no pack is on its way: the peer may have dropped the request. Only then is it
   * asked again, which throws away whatever it still sends in answer to this one.
   */
  unanswered: boolean
}

/**
 * Fetches what one conversation lacks. Sources take turns, and are judged by their progress: one that is slow keeps what
 * it was asked for, and one that is silent or only busy is joined by another. So on any line something always arrives.
 */
export class Fetcher {
  readonly #uses: Uses
  readonly #asked = new WeakMap<Channel, number>()
  /** An answer of theirs without trees was refused. Only the same with its trees shows whether a rule was broken. */
  readonly #withTrees = new WeakSet<Channel>()
  readonly #requests = new Map<Channel, Request>()
  readonly #next = new Delayed(() => this.#uses.contain(() => this.#ask()))
  readonly #watching = new Delayed(() => this.#uses.contain(() => this.#watch()))
  /** The request that is kept going. */
  #lead: Request | undefined
  #count = 0
  #fetched = 0
  #patience = { ms: PATIENCE_MS, since: 0 }

  constructor(uses: Uses) {
    this.#uses = uses
  }

  get busy(): boolean {
    return this.#lead !== undefined
  }

  consider(afterMs = 0): void {
    if (afterMs > 0) this.#next.soon(afterMs)
    else this.#ask()
  }

  /** The peer went away, or said no. */
  abandon(channel: Channel): void {
    const request = this.#requests.get(channel)
    if (request) this.#end(request)
  }

  close(): void {
    this.#next.close()
    this.#watching.close()
    this.#requests.clear()
    this.#lead = undefined
  }

  /** A pack that was not asked for is dropped before it is inflated. */
  async receive(channel: Channel, answer: z.infer<typeof packFrame.schema>, pack: Buffer): Promise<void> {
    const { conversation, intake, unpacking } = this.#uses
    const request = this.#requests.get(channel)
    if (request?.number !== answer.request) return
    if (request.allowed-- <= 0) return this.#giveUp(request)
    const isOpen = (): boolean => this.#requests.get(channel) === request
    const refused = (error: unknown): void => {
      if (!isOpen()) return
      if (answer.told && !this.#withTrees.has(channel)) {
        this.#withTrees.add(channel)
        this.#end(request)
        return
      }
      intake.report(conversation, channel.peer, error)
      this.#giveUp(request)
    }
    const live = channel.state.flow === 'live'
    const origin = conversation.fetching || (!live && answer.total > BULK) ? 'bulk' : live ? 'live' : 'catch-up'
    const store = (batch: Batch): Promise<void> =>
      intake
        .take(conversation, channel.peer, { ...batch, told: answer.told }, origin)
        .then((fresh) => (isOpen() ? this.#stored(request, answer, fresh, batch.commits.length) : undefined))
        .catch(refused)
    if (origin === 'bulk' && !request.brought) expectChecks(answer.total)
    request.storing++
    await unpacking.take(channel.peer, pack, store).catch(refused)
  }

  #stored(request: Request, { sent, total }: { sent: number; total: number }, fresh: number, offered: number): void {
    const { conversation, onFetched, onProgress } = this.#uses
    const { channel } = request
    request.storing--
    request.brought ||= fresh > 0
    request.idle = fresh > 0 ? 0 : request.idle + Math.max(offered, 1)
    if (request.idle > conversation.history.size + IDLE_COMMITS) return void this.#giveUp(request)
    this.#fetched += fresh
    if (fresh > 0) {
      this.#patience = { ms: PATIENCE_MS, since: performance.now() }
      // Of several that were asked, the one that delivers goes on.
      if (!request.ending && !this.#lead?.brought) this.#lead = request
    }
    if (sent >= total) {
      // A peer that names heads and does not send them is not asked in a loop.
      const inVain = !request.brought && channel.hasNews && channel.state.heads === request.heads
      channel.apply({ is: inVain ? 'fruitless' : 'worth-asking' })
      this.#end(request)
      return void onFetched(channel)
    }
    const isOver = performance.now() - request.began > TURN_MS && this.#waiting().length > 0
    request.ending ||= request !== this.#lead || isOver
    if (!request.ending) {
      request.allowed++
      channel.peer.send(moreFrame, { conversation: conversation.id, request: request.number })
    }
    if (request === this.#lead) {
      conversation.progress = { received: this.#fetched, total: this.#fetched + total - sent }
      onProgress()
    }
    if (request.allowed + request.storing === 0) this.#end(request)
  }

  #giveUp(request: Request): void {
    request.channel.apply({ is: 'fruitless' })
    this.#end(request)
  }

  #end(request: Request): void {
    this.#requests.delete(request.channel)
    if (this.#lead === request) this.#lead = undefined
    if (!this.#lead && this.#uses.sources().length === 0) this.#rest()
    this.#next.after(0)
  }

  #rest(): void {
    const { conversation, onProgress } = this.#uses
    this.#fetched = 0
    if (!conversation.progress) return
    conversation.progress = undefined
    onProgress()
  }

  /** The sources that are not at work on a request, the one that was asked longest ago first. */
  #waiting(): Channel[] {
    const lastAsked = (channel: Channel): number => this.#asked.get(channel) ?? 0
    return this.#uses
      .sources()
      .filter((channel) => channel !== this.#lead?.channel && (this.#requests.get(channel)?.unanswered ?? true))
      .sort((a, b) => lastAsked(a) - lastAsked(b))
  }

  #watch(): void {
    let work = 0
    for (const request of this.#requests.values()) {
      const { connection, framesRead: frames } = request.channel.peer
      const received = connection.received()
      const its = request.storing > 0 ? SIGN_OF_WORK : received - request.received
      Object.assign(request, { received, frames, unanswered: its < SIGN_OF_WORK && frames > request.frames })
      work += its
    }
    const { ms, since } = this.#patience
    const isSilent = work < SIGN_OF_WORK
    const isOverdue = performance.now() - since >= ms
    // Asking again waits longer each time, so that an answer which is only late does get through.
    const [channel = isOverdue && this.#lead?.unanswered ? this.#lead.channel : undefined] = this.#waiting().filter(
      (each) => isOverdue || !this.#requests.has(each),
    )
    if (channel && isOverdue) this.#patience = { ms: 2 * ms, since: performance.now() }
    if (channel && (isSilent || isOverdue || !this.#lead)) this.#want(channel)
    else if (this.#requests.size > 0) this.#watching.soon(TURN_MS)
  }

  #ask(): void {
    if (this.#lead) return
    const [channel] = this.#waiting()
    if (!channel) return void (this.#uses.sources().length === 0 && this.#rest())
    this.#patience = { ms: PATIENCE_MS, since: performance.now() }
    this.#want(channel)
  }

  #want(channel: Channel): void {
    const { conversation } = this.#uses
    const { peer, state } = channel
    const number = ++this.#count
    this.#asked.set(channel, number)
    this.#lead = {
      ...{ channel, number, began: performance.now(), allowed: WINDOW, storing: 0, ending: false },
      ...{ idle: 0, brought: false, heads: state.heads },
      ...{ received: peer.connection.received(), frames: peer.framesRead, unanswered: false },
    }
    this.#requests.set(channel, this.#lead)
    peer.known = true
    peer.send(wantFrame, {
      conversation: conversation.id,
      request: number,
      have: summary(conversation.history),
      pass: conversation.linkPass,
      joining: conversation.fetching && { invitation: conversation.fetching.invitation },
      bare: !this.#withTrees.has(channel),
      preview: (conversation.fetching && !conversation.previewed) || undefined,
    })
    this.#watching.after(TURN_MS)
  }
}
