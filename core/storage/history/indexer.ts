import { type AccountId, type Change, isRemoval, type Ledger, type State, TYPES } from '../../../hooks/index.ts'
import type { CommitTable, Node } from './commit-table.ts'
import { type Content, isOfType, isPlainText } from './content.ts'
import { Folding } from './folding.ts'
import { isListed, isRemark, isSaidBy, targetOf } from './kinds.ts'
import type { Staged } from './stage.ts'

/** A live message this far above the newest line is from a split too, passed on by someone who stayed connected. */
const LATE_MS = 10_000
const PLAIN_TEXT = JSON.stringify({ type: TYPES.text })

/** The columns `fields` and `body`. */
function columnsOf(content: Content): [string | null, string | null] {
  if (isPlainText(content)) return [null, content.body]
  if (!isOfType(content, TYPES.text, TYPES.file, TYPES.edit)) return [JSON.stringify(content), null]
  const { body = null, ...rest } = content
  const fields = JSON.stringify(rest)
  return [fields === PLAIN_TEXT ? null : fields, body]
}

export type Batch = { commits: readonly Staged[]; before: State; after: State; heads: readonly Node[] }

/** Writes the rows of new commits, and keeps the void marks of old ones true. Use it inside a transaction. */
export class Indexer {
  /** Rows from before this batch that became void, or stopped being so, by the removal that did it. */
  readonly revised = new Map<Change | undefined, number>()
  readonly folding: Folding
  readonly #table: CommitTable
  readonly #ledger: Ledger
  readonly #self: AccountId | undefined
  readonly #batch: Batch
  readonly #threats = new Map<string, Change[]>()

  constructor(table: CommitTable, ledger: Ledger, self: AccountId | undefined, batch: Batch) {
    this.#table = table
    this.folding = new Folding(table)
    this.#ledger = ledger
    this.#self = self
    this.#batch = batch
  }

  run(): void {
    const { database, n } = this.#table
    const { commits } = this.#batch
    const newest = database.get<{ ord: number }>(
      'SELECT max(ord) AS ord FROM commits WHERE conversation = ? AND listed',
      n,
    )
    for (const staged of commits) this.#insert(staged, newest?.ord ?? 0)

    this.folding.arrived(commits[0]?.seq ?? 0, commits.at(-1)?.seq ?? 0)

    // Whoever writes has seen what is above.
    const own = commits.findLast((staged) => isSaidBy(this.#self, staged))
    if (own)
      database.run(
        'UPDATE commits INDEXED BY by_unread SET unread = 0 WHERE conversation = ? AND unread AND ord < ? AND key < ?',
        n,
        own.order,
        this.#table.base + own.seq,
      )
    if (commits.some(({ change }) => change)) this.#reviseVoids()
  }

  #threatsTo(epoch: number, author: number): Change[] {
    const key = `${epoch} ${author}`
    const threats = this.#threats.get(key) ?? this.#ledger.threats(epoch, this.#table.author(author))
    this.#threats.set(key, threats)
    return threats
  }

  #insert(staged: Staged, newest: number): void {
    const { database, base, n } = this.#table
    const { before, after } = this.#batch
    const { seq, commit, content, account, change, epoch, order, origin } = staged
    const author = this.#table.authorNumber({ account, device: commit.device, name: commit.name })
    // A removal that arrived earlier cannot descend from it. Those that arrive later are dealt with below.
    const voider = change
      ? after.voider(change)
      : this.#threatsTo(epoch, author).find((removal) => removal.index < staged.changesBefore && after.stands(removal))

    const listed = isListed(content)
    const self = this.#self
    // What was said before this account was invited is history, not news.
    const unread =
      self !== undefined &&
      !isSaidBy(self, staged) &&
      isRemark(content) &&
      (this.#ledger.state([epoch]).role(self) !== undefined || before.isMember(self))
    const fromSplit = origin === 'live' ? order < newest - LATE_MS : origin !== 'rebuild' && order < newest
    const late = unread && fromSplit && before.isMember(self)

    const [fields, body] = columnsOf(content)
    const target = targetOf(content)
    const parents = staged.parents.map((parent) => parent.seq)
    database.run(
      'INSERT INTO commits VALUES (?, ?, unhex(?), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, unhex(?), NULL, NULL, ?, ?)',
      base + seq,
      n,
      staged.id,
      parents.length === 1 && parents[0] === seq - 1 ? null : JSON.stringify(parents),
      staged.depth,
      epoch,
      order,
      staged.own,
      seq - staged.floor,
      author,
      commit.time,
      Number(listed),
      Number(unread),
      Number(late),
      voider?.index ?? null,
      target ?? null,
      fields,
      body,
    )
  }

  #reviseVoids(): void {
    const { database, n, base } = this.#table
    const { commits, before, after, heads } = this.#batch
    const arrived = commits.flatMap(({ change, headsBefore, parents }) =>
      change && isRemoval(change) ? [{ removal: change, headsBefore, parents }] : [],
    )
    const fallen = [...new Set([...before.fallen.keys(), ...after.fallen.keys()])]
    const flipped = fallen.filter((removal) => before.has(removal) && before.stands(removal) !== after.stands(removal))

    const removals = [...arrived.map(({ removal }) => removal), ...flipped]
    for (const change of new Set([...fallen, ...removals.flatMap(({ victims }) => victims)]))
      this.#setVoider(this.#seqOf(change), after.voider(change))

    const toApply = new Set(flipped.filter((removal) => after.stands(removal)))
    for (const removal of flipped.filter((each) => !after.stands(each))) {
      const sql = 'SELECT key FROM commits INDEXED BY by_voider WHERE conversation = ? AND voider = ?'
      for (const { key } of database.all<{ key: number }>(sql, n, removal.index)) {
        const node = this.#table.at(key - base)
        if (this.#ledger.changeAt(node)) continue
        this.#setVoider(node.seq, undefined)
        for (const threat of this.#threatsTo(node.epoch, node.author)) if (after.stands(threat)) toApply.add(threat)
      }
    }

    const seqs = (nodes: readonly Node[]): number[] => nodes.map(({ seq }) => seq)
    for (const removal of toApply) this.#apply(removal, this.#table.only(seqs(heads), [this.#seqOf(removal)]))
    for (const { removal, headsBefore, parents } of arrived)
      if (after.stands(removal)) this.#apply(removal, this.#table.only(seqs(headsBefore), seqs(parents)))
  }

  /** Voids the plain messages that a removal threatens, among commits that are not its ancestors. */
  #apply(removal: Change, notAncestors: Iterable<number>): void {
    for (const seq of notAncestors) {
      const node = this.#table.at(seq)
      if (!this.#ledger.changeAt(node) && this.#threatsTo(node.epoch, node.author).includes(removal))
        this.#setVoider(seq, removal)
    }
  }

  #seqOf(change: Change): number {
    return (this.#table.find(change.id) as Node).seq
  }

  #setVoider(seq: number, removal: Change | undefined): void {
    const { database, base } = this.#table
    const key = base + seq
    const row = database.get<{ voider: number | null }>('SELECT voider FROM commits WHERE key = ?', key)
    if (!row || row.voider === (removal?.index ?? null)) return
    database.run('UPDATE commits SET voider = ? WHERE key = ?', removal?.index ?? null, key)
    this.folding.revoided(seq)
    if (seq < (this.#batch.commits[0]?.seq ?? 0)) this.revised.set(removal, (this.revised.get(removal) ?? 0) + 1)
  }
}
