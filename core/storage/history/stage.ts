import type {
  Accepted,
  AccountId,
  Commit,
  CommitId,
  Draft,
  GitObject,
  Ledger,
  ObjectId,
  Objects,
  Signer,
  State,
  Verdict,
} from '../../../hooks/index.ts'
import { LIMITS, RuleError, sizeOf, TREE_CHAIN } from '../../../hooks/index.ts'
import { paced, quickVerdict, type Steps } from '../../base/index.ts'
import type { Store } from '../git/repository.ts'
import type { CommitTable, Node } from './commit-table.ts'
import { type Content, contentOf } from './content.ts'

/** How a commit got here. It decides what is announced and marked, never what is valid. */
export type Origin = 'written' | 'live' | 'catch-up' | 'bulk' | 'rebuild'

export type Staged = Accepted &
  Node & {
    /** Read this, and not the commit's payload. */
    content: Content
    origin: Origin
    parents: readonly Node[]
    /** The heads, and the number of changes, just before it. */
    headsBefore: readonly Node[]
    changesBefore: number
  }

export const inTimelineOrder = (a: Node, b: Node): number => a.order - b.order || (a.id < b.id ? -1 : 1)

type Offered = Pick<ReadonlyMap<ObjectId, GitObject>, 'get'>

type Receiving = { verdict?: Verdict; told?: Objects['told']; mostBytes?: number }

type Ground = {
  ledger: Ledger
  table: CommitTable
  store: Store
  heads: readonly Node[]
  size: number
  self?: AccountId
}

/** The quarantine: commits that passed the rules and are not on disk yet. Nothing outside sees them. */
export class Stage {
  readonly commits: Staged[] = []
  readonly objects = new Map<ObjectId, GitObject>()
  heads: readonly Node[]
  /** About what it takes to hold them, and to store them. */
  bytes = 0
  readonly #ground: Ground
  readonly #nodes = new Map<CommitId, Node>()
  /** The trees of which no edit is here yet. */
  readonly #unedited = new Set<ObjectId | undefined>()

  constructor(ground: Ground) {
    this.#ground = ground
    this.heads = ground.heads
  }

  get state(): State {
    return this.#ground.ledger.state([...new Set(this.heads.map(({ epoch }) => epoch))])
  }

  /** Runs the work, and undoes all of it if it fails. Nothing else may use the stage until it has. */
  async attempt<T>(work: () => T | Promise<T>): Promise<T> {
    const { ledger } = this.#ground
    const [mark, count, objects, heads] = [ledger.length, this.commits.length, this.objects.size, this.heads]
    try {
      return await work()
    } catch (error) {
      ledger.rollBack(mark)
      for (const { id } of this.commits.splice(count)) this.#nodes.delete(id)
      for (const id of [...this.objects.keys()].slice(objects)) this.objects.delete(id)
      this.#unedited.clear()
      this.heads = heads
      throw error
    }
  }

  /**
   * Checks commits, parents first, and gives the new ones. `offered` holds the trees and blobs that came with them.
   * Trees are rendered whether or not they came, so what they may take is bounded here.
   */
  receive(
    commits: readonly Commit[],
    offered: Offered,
    origin: Origin,
    { verdict = quickVerdict, told, mostBytes = Number.POSITIVE_INFINITY }: Receiving = {},
  ): Promise<Staged[]> {
    return paced(
      this.#receiving(commits, { ...this.#objectsWith(offered), told }, origin, verdict, this.bytes + mostBytes),
    )
  }

  *#receiving(
    commits: readonly Commit[],
    objects: Objects,
    origin: Origin,
    verdict: Verdict,
    fullAt: number,
  ): Steps<Staged[]> {
    const fresh: Staged[] = []
    for (const commit of commits) {
      // A child of a head, or of a commit that is new here, is new too, which saves asking the index.
      const surelyNew = commit.parents.some((id) => this.#atHand(id)) && !this.#nodes.has(commit.id)
      if (!surelyNew && this.#find(commit.id)) continue
      const parents = commit.parents.map((id) => {
        const parent = this.#find(id)
        if (!parent) throw new RuleError('missing-parent', `The parent ${id} is unknown.`, commit.id)
        return parent
      })
      fresh.push(this.#add(parents, origin, () => this.#ground.ledger.check(commit, parents, objects, verdict)))
      if (this.bytes > fullAt) throw new RuleError('too-large', 'Its trees take more room than a batch may.', commit.id)
      yield
    }
    return fresh
  }

  /** Writes a commit, by default on all heads, after as many merges as it takes to have few enough. */
  write(draft: Draft, signer: Signer, on?: readonly Node[]): Staged {
    const write = (what: Draft, parents: readonly Node[]): Staged =>
      this.#add(parents, 'written', () => this.#ground.ledger.write(what, signer, parents, this.#objectsWith()))
    const joining = draft.payload.type === 'member' && draft.payload.action === 'join'
    // Someone who is no member yet cannot write a merge, and joins on the newest heads.
    if (joining || on) return write(draft, (on ?? this.heads.toSorted(inTimelineOrder)).slice(-LIMITS.parents))
    while (this.heads.length > LIMITS.parents) {
      // The newest own commit is under every merge, so its author is a member there.
      const [anchor, ...others] = this.heads.toSorted((a, b) => b.own - a.own) as [Node, ...Node[]]
      write({ payload: { type: 'merge' }, time: draft.time }, [anchor, ...others.slice(0, LIMITS.parents - 1)])
    }
    return write(draft, this.heads)
  }

  #atHand(id: CommitId): Node | undefined {
    return this.#nodes.get(id) ?? this.#ground.heads.find((head) => head.id === id)
  }

  #find(id: CommitId): Node | undefined {
    return this.#atHand(id) ?? this.#ground.table.find(id)
  }

  #objectsWith(offered?: Offered): Objects {
    const { store } = this.#ground
    return {
      read: (id) => offered?.get(id) ?? this.objects.get(id) ?? store.read(id),
      has: (id) => this.objects.has(id) || store.has(id),
    }
  }

  #add(parents: readonly Node[], origin: Origin, accept: () => Accepted): Staged {
    const changesBefore = this.#ground.ledger.graph.changes.length
    const { id, depth, epoch, commit, account, change, objects } = accept()
    const seq = this.#ground.size + this.commits.length + 1
    // The author's clock places it among concurrent commits, but can never put it above a parent.
    const order = Math.max(commit.time * 1000, ...parents.map((parent) => parent.order + 1))
    const own = account === this.#ground.self ? seq : Math.max(0, ...parents.map((parent) => parent.own))
    const others = this.heads.filter((head) => !commit.parents.includes(head.id))
    const floor = others.length === 0 ? seq : Math.max(0, ...parents.map((parent) => parent.floor))
    const node = { id, depth, epoch, seq, order, own, floor }
    const staged = {
      id,
      depth,
      epoch,
      commit,
      account,
      change,
      objects,
      content: contentOf(commit.payload),
      seq,
      order,
      own,
      floor,
      origin,
      parents,
      headsBefore: this.heads,
      changesBefore,
    }

    this.commits.push(staged)
    this.#nodes.set(id, node)
    this.heads = [...others, node]
    for (const object of [...objects.filter((each) => !this.#ground.store.has(each.id)), commit.object]) {
      this.bytes += this.#weigh(object)
      this.objects.set(object.id, object)
    }
    return staged
  }

  /**
   * An edit of a tree that is stored with it becomes a delta, but not in the first flush, which the journal takes whole.
   * Only the first edit of each tree counts as one: if that tree ends a chain, all of its edits are stored whole.
   */
  #weigh(object: GitObject): number {
    const { edit } = object
    const isDelta = edit && this.#unedited.delete(edit.base.id) && this.#ground.heads.length > 0
    if (object.type === 'tree') this.#unedited.add(object.id)
    return isDelta ? edit.inserted.length + edit.size / TREE_CHAIN : sizeOf(object)
  }
}
