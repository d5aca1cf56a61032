import { setImmediate } from 'node:timers/promises'
import type {
  AccountId,
  Change,
  Commit,
  CommitId,
  EpochRecord,
  GitObject,
  State,
  Verdict,
} from '../../../hooks/index.ts'
import {
  isAboutSignature,
  isRemoval,
  isSameView,
  Ledger,
  parentsFirst,
  readAs,
  readCommits,
} from '../../../hooks/index.ts'
import { FLAWED, WaggleError } from '../../api/index.ts'
import { quickChecker, Signal } from '../../base/index.ts'
import type { Store } from '../git/repository.ts'
import { ANNOUNCEMENTS, Announcements } from './announcements.ts'
import { unpackCommits } from './batches.ts'
import type { CommitTable, Node } from './commit-table.ts'
import { Coverage } from './coverage.ts'
import { Indexer } from './indexer.ts'
import { inTimelineOrder, Stage, type Staged } from './stage.ts'

/** What one flush added. */
export type Growth = {
  commits: readonly Staged[]
  before: State
  /** How many older rows each removal voided; under `undefined`, how many stopped being void. */
  revised: ReadonlyMap<Change | undefined, number>
  /** The `seq` of rows whose edits or reactions changed. */
  folded: ReadonlySet<number>
}

/** How stored commits are read and checked. What comes from the network is always read as Waggle's own. */
export type Dialect = {
  read(objects: readonly GitObject[], appeal?: Verdict): Promise<Commit[]>
  ledger(checkpoint: EpochRecord[]): Ledger
}
const WAGGLE: Dialect = {
  read: (objects, appeal) => readCommits(objects, appeal, quickChecker),
  ledger: (checkpoint) => new Ledger(checkpoint),
}

type Job = {
  foreign: boolean
  work(stage: Stage): unknown
  resolve(result: unknown): void
  reject(error: unknown): void
}

/** A group is cut here, so that the event loop gets a turn and a live push stays well within one batch. */
const GROUP = { commits: 256, bytes: 2 * 1024 * 1024, ms: 20 }
const REBUILD_BATCH = 500
const RECENT_HEADS = 32

/**
 * One conversation's commits: checked by the ledger, kept in the store, and indexed.
 * All additions go through one queue, and those that wait together share a flush.
 */
export class History {
  readonly table: CommitTable
  readonly store: Store
  readonly grew = new Signal<[Growth]>()
  /** These commits are on disk, make these heads, and change no member. They are indexed next, in the same turn. */
  readonly flushed = new Signal<[commits: readonly Staged[], heads: readonly Node[]]>()
  /** It may run ahead of `state` while a flush is under way. */
  ledger = new Ledger()
  state: State = this.ledger.state([])
  announcements: Announcements
  /** In timeline order. */
  heads: readonly Node[] = []
  /** The number of commits, which is also the newest `seq`. */
  size = 0
  /** The own commits that are known to be on another account's device. */
  delivered: Coverage
  /**
   * A stored commit with a signature that the rules refuse, and that a laxer runtime once accepted.
   * No other device would take this history, so it can be read, and is neither added to nor passed on.
   */
  flaw: CommitId | undefined
  readonly #self: AccountId | undefined
  readonly #dialect: Dialect
  readonly #jobs: Job[] = []
  /** The heads, and after them those that they replaced last. */
  #recent: readonly Node[] = []
  #draining: Promise<void> | undefined
  #indexedEpochs = 0
  #indexIsBehind = false
  #closed = false

  constructor(store: Store, table: CommitTable, self?: AccountId, dialect = WAGGLE) {
    this.#dialect = dialect
    this.store = store
    this.table = table
    this.delivered = new Coverage(table)
    this.announcements = new Announcements(this)
    this.#self = self
  }

  /** Reads the checkpoint, then checks and indexes whatever git has beyond it. Returns whether there was any. */
  async load({ allowFlaw = true, onBatch = async (_size: number) => {} } = {}): Promise<boolean> {
    const { table, store } = this
    let checkpoint = table.checkpoint()
    // The repository may have been put back from an older copy.
    if (!checkpoint.heads.every(({ id }) => store.heads.includes(id) || store.has(id))) {
      table.clear()
      checkpoint = table.checkpoint()
    }
    this.ledger = this.#dialect.ledger(checkpoint.epochs)
    this.state = this.ledger.state([])
    this.#readDelivered()
    this.flaw = checkpoint.flaw
    this.#recent = []
    this.#publish(checkpoint.heads)
    this.announcements = new Announcements(this)

    const sizeBefore = this.size
    const read = (id: CommitId): GitObject | undefined => store.read(id)
    const unindexed = parentsFirst(store.heads, read, (id) => table.find(id) !== undefined)
    for (;;) {
      const objects: GitObject[] = []
      for (let next = unindexed.next(); !next.done; next = unindexed.next())
        if (objects.push(readAs(read, 'commit', next.value)) === REBUILD_BATCH) break
      if (objects.length === 0) break
      const stage = this.#stage()
      const receive = async (verdict?: Verdict): Promise<unknown> =>
        stage.receive(await this.#dialect.read(objects, verdict), new Map(), 'rebuild', { verdict })
      await (allowFlaw ? this.#allowingFlaw(stage, receive) : receive())
      this.#index(stage)
      await onBatch(this.size)
    }
    const marked = table.restoreMarks()
    if (marked > 0) this.announcements.silence(1)
    const known = Math.max(sizeBefore, marked)
    this.#readDelivered()
    return this.size > known
  }

  /**
   * Runs `work` on the newest state, all of it or none, and resolves once what it staged is on disk.
   * What this device writes goes before `foreign` work that is waiting, so that a send does not wait for a catch-up.
   */
  add<T>(work: (stage: Stage) => T | Promise<T>, foreign = false): Promise<T> {
    return this.flaw ? Promise.reject(new WaggleError('read-only', FLAWED)) : this.#queue(work, foreign)
  }

  /** Takes a pack that this account stored itself, as in a backup. It may hold a flaw, as a repository may. */
  restore(pack: Buffer): Promise<void> {
    const work = (stage: Stage): Promise<void> =>
      this.#allowingFlaw(stage, async (verdict) => {
        const { commits, objects } = await unpackCommits(pack, undefined, verdict)
        await stage.receive(commits, objects, 'bulk', { verdict })
      })
    return this.#queue(work, false)
  }

  /** Peers mostly name the heads, or those of a moment ago, which are at hand. */
  find(id: string): Node | undefined {
    return this.#recent.find((head) => head.id === id) ?? this.table.find(id)
  }

  /** Another account's device has these commits. Returns whether that is news for any own one. */
  noteDelivered(nodes: readonly Node[]): boolean {
    const isNews = this.delivered.add(nodes)
    if (isNews) this.table.saveDelivered(this.delivered.floor, this.delivered.tips)
    return isNews
  }

  #readDelivered(): void {
    const { floor, tips } = this.table.delivered()
    this.delivered = new Coverage(this.table, floor, tips)
  }

  /** Finishes what is queued, and takes no more. */
  async close(): Promise<void> {
    this.#closed = true
    await this.#draining
  }

  #queue<T>(work: (stage: Stage) => T | Promise<T>, foreign: boolean): Promise<T> {
    if (this.#closed) return Promise.reject(new WaggleError('stopped', 'The conversation is closed.'))
    return new Promise<T>((resolve, reject) => {
      const at = foreign ? this.#jobs.length : this.#jobs.findLastIndex((job) => !job.foreign) + 1
      this.#jobs.splice(at, 0, { foreign, work, resolve, reject })
      this.#draining ??= this.#drain()
    })
  }

  async #allowingFlaw(stage: Stage, receive: (verdict?: Verdict) => Promise<unknown>): Promise<void> {
    try {
      await stage.attempt(receive)
    } catch (error) {
      if (!isAboutSignature(error)) throw error
      // Loaded late: hardly any home needs it.
      await receive((await import('../../../hooks/lax-verdict.ts')).laxVerdict)
      this.flaw ??= error.commit
    }
  }

  #stage(): Stage {
    const { ledger, table, store, heads, size } = this
    return new Stage({ ledger, table, store, heads, size, self: this.#self })
  }

  async #drain(): Promise<void> {
    // Lets calls that arrived in one chunk queue up before the first flush.
    await setImmediate()
    while (this.#jobs.length > 0) {
      const done: { job: Job; result: unknown }[] = []
      try {
        // The commits that only git took last time are news to everyone else.
        const before = this.state
        if (this.#indexIsBehind && (await this.load()))
          this.grew.emit({ commits: [], before, revised: new Map(), folded: new Set() })
        this.#indexIsBehind = false
      } catch (error) {
        for (const job of this.#jobs.splice(0)) job.reject(error)
        break
      }
      const stage = this.#stage()
      const deadline = performance.now() + GROUP.ms
      for (let job = this.#jobs.shift(); job; job = this.#jobs.shift()) {
        const { work, reject } = job
        try {
          done.push({ job, result: await stage.attempt(() => work(stage)) })
        } catch (error) {
          reject(error)
        }
        if (stage.commits.length >= GROUP.commits || stage.bytes >= GROUP.bytes || performance.now() > deadline) break
        if (!job.foreign && this.#jobs[0]?.foreign) break
      }
      try {
        if (stage.commits.length > 0) await this.#commit(stage)
        else await setImmediate()
        for (const { job, result } of done) job.resolve(result)
      } catch (error) {
        for (const { job } of done) job.reject(error)
      }
    }
    this.#draining = undefined
  }

  async #commit(stage: Stage): Promise<void> {
    let growth: Growth
    try {
      const heads = stage.heads.toSorted(inTimelineOrder)
      await this.store.append({ objects: [...stage.objects.values()], heads: heads.map(({ id }) => id) })
      this.#indexIsBehind = true
      if (this.ledger.length === this.#indexedEpochs) this.flushed.emit(stage.commits, heads)
      growth = this.#index(stage)
      this.#indexIsBehind = false
    } catch (error) {
      this.ledger.rollBack(this.#indexedEpochs)
      throw error
    }
    this.grew.emit(growth)
  }

  #index(stage: Stage): Growth {
    const { table, ledger, state: before } = this
    const { commits, heads } = stage
    const indexer = new Indexer(table, ledger, this.#self, { commits, before, after: stage.state, heads })
    table.database.transaction(() => {
      indexer.run()
      this.#silence(stage)
      table.saveCheckpoint(heads, ledger.epochsSince(this.#indexedEpochs), this.#indexedEpochs)
      if (this.flaw) table.saveFlaw(this.flaw)
      this.noteDelivered(commits.filter(({ account }) => account !== this.#self))
    })
    this.#publish(heads)
    return { commits, before, revised: indexer.revised, folded: indexer.folding.changed }
  }

  #silence({ commits, state }: Stage): void {
    const { table, ledger } = this
    const setsAnew = commits.some(
      ({ change, content, epoch, account }) =>
        change || (content.type === ANNOUNCEMENTS && ledger.state([epoch]).role(account) === 'admin'),
    )
    if (setsAnew) this.announcements = new Announcements({ table, ledger, state })
    // A removal can take the right to write from lines that are here already.
    this.announcements.silence(commits.some(({ change }) => change && isRemoval(change)) ? 1 : this.size + 1)
  }

  #publish(heads: readonly Node[]): void {
    this.heads = heads.toSorted(inTimelineOrder)
    this.#recent = [...heads, ...this.#recent.filter((head) => !heads.includes(head)).slice(0, RECENT_HEADS)]
    this.size = heads.reduce((most, { seq }) => Math.max(most, seq), 0)
    this.#indexedEpochs = this.ledger.length
    const state = this.ledger.state([...new Set(heads.map(({ epoch }) => epoch))])
    // The same object for as long as nothing changes: it holds its answers, and others compare it.
    if (!isSameView(state.view, this.state.view)) this.state = state
  }
}
