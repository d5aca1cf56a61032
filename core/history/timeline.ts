import type { AccountId, Key } from '../../hooks/ids.ts'
import { isObjectId } from '../../hooks/ids.ts'
import { type Payload, TYPES } from '../../hooks/payload.ts'
import { WaggleError } from '../api/errors.ts'
import type { Message } from '../api/types.ts'
import type { Node } from './commit-table.ts'
import type { History } from './history.ts'

type Row = {
  key: number
  hex: string
  ord: number
  author: number
  time: number
  unread: number
  late: number
  voider: number | null
  fields: string | null
  body: string | null
}

const ROWS = 'SELECT key, lower(hex(id)) AS hex, ord, author, time, unread, late, voider, fields, body FROM commits'
const PAGE = `${ROWS} INDEXED BY by_order WHERE conversation = ?1 AND listed`

/** `currentName` goes before the name in an account's commits, and `nameOf` is for an account that has written none. */
export type Reader = {
  self?: AccountId
  nameOf(account: AccountId): string
  currentName?(account: AccountId): string | undefined
}

/** A history as people read it. */
export class Timeline {
  readonly #history: History
  readonly #reader: Reader

  constructor(history: History, reader: Reader) {
    this.#history = history
    this.#reader = reader
  }

  /** Oldest first. Without `after`, the newest that fit. */
  list({ limit, before, after }: { limit: number; before?: Node; after?: Node }): Message[] {
    const { database, n } = this.#history.table
    const bound = (node: Node | undefined, order: number): [number, Buffer] => [
      node?.order ?? order,
      Buffer.from(node?.id ?? '', 'hex'),
    ]
    const direction = after === undefined ? 'DESC' : 'ASC'
    const rows = database.all<Row>(
      `${PAGE} AND ord BETWEEN ?2 AND ?4 AND (ord > ?2 OR id > ?3) AND (ord < ?4 OR id < ?5)
       ORDER BY ord ${direction}, id ${direction} LIMIT ?6`,
      ...[n, ...bound(after, -1), ...bound(before, Number.MAX_SAFE_INTEGER), limit],
    )
    return (after === undefined ? rows.reverse() : rows).map((row) => this.#message(row))
  }

  /** The lines among the commits that arrived from `seq` `from` to `to`. */
  arrived(from: number, to: number): Message[] {
    const { database, base } = this.#history.table
    const sql = `${ROWS} WHERE key BETWEEN ? AND ? AND listed ORDER BY key`
    return database.all<Row>(sql, base + from, base + to).map((row) => this.#message(row))
  }

  get(id: string): Message {
    const { seq } = this.node(id)
    return this.arrived(seq, seq)[0] ?? unknownMessage()
  }

  node(id: string): Node {
    return this.#history.table.find(id) ?? unknownMessage()
  }

  unread(): number {
    const { database, n } = this.#history.table
    const sql =
      'SELECT count(*) AS count FROM commits INDEXED BY by_unread WHERE conversation = ? AND unread AND voider IS NULL'
    return database.get<{ count: number }>(sql, n)?.count ?? 0
  }

  /** The last line that is no later than a commit, which may be of another history. */
  lastUpTo({ order, id }: Node): Node | undefined {
    const { database, n, base } = this.#history.table
    const sql = `${PAGE} AND ord <= ?2 AND (ord < ?2 OR id <= ?3) ORDER BY ord DESC, id DESC LIMIT 1`
    const row = database.get<Row>(sql, n, order, Buffer.from(id, 'hex'))
    return row && this.#history.table.at(row.key - base)
  }

  /** Returns whether anything was unread. */
  markRead({ order, id }: Pick<Node, 'order' | 'id'>): boolean {
    const { database, n } = this.#history.table
    const sql = `UPDATE commits INDEXED BY by_unread SET unread = 0
      WHERE conversation = ?1 AND unread AND ord <= ?2 AND (ord < ?2 OR id <= ?3)`
    return database.run(sql, n, order, Buffer.from(id, 'hex')) > 0
  }

  /** The name that an account signs with, or else the one it was known by when it was invited. */
  name(account: AccountId): string {
    const { table, state } = this.#history
    const known = this.#reader.currentName?.(account) || table.name(account) || this.#reader.nameOf(account)
    const invitation = known ? undefined : state.about(account).findLast(({ kind }) => kind === 'add')
    if (!invitation) return known
    const sql = "SELECT fields ->> 'name' AS name FROM commits WHERE key = ?"
    return table.database.get<{ name: string | null }>(sql, table.base + this.node(invitation.id).seq)?.name ?? ''
  }

  #target(id: Key, link: boolean): Message['target'] {
    const { state } = this.#history
    if (link || state.about(id).some((change) => change.kind === 'add' && change.link === id))
      return { id, kind: 'link', name: '' }
    const owner = state.roleBeneathBan(id) ? undefined : (state.accountOf(id) ?? state.of(id).revocations[0]?.account)
    return { id, kind: owner ? 'device' : 'account', account: owner, name: this.name(owner ?? (id as AccountId)) }
  }

  #message(row: Row): Message {
    const { table, ledger, delivered } = this.#history
    const { account, device } = table.author(row.author)
    const payload: Payload = row.fields ? JSON.parse(row.fields) : { type: TYPES.text }
    const message: Message = {
      id: row.hex,
      type: payload.type,
      author: account,
      authorName: this.name(account),
      device,
      time: row.time * 1000,
      order: `${String(row.ord).padStart(16, '0')}${row.hex}`,
      void: row.voider !== null,
      edited: false,
      reactions: {},
      unread: row.unread === 1 && row.voider === null,
      late: row.late === 1,
    }
    if (row.body !== null) message.body = row.body
    if (account === this.#reader.self) message.delivery = row.key - table.base <= delivered ? 'delivered' : 'local'
    if (row.voider !== null) {
      const { id, kind, account: author, target = '' } = ledger.graph.at(row.voider)
      message.voidedBy = { id, action: kind as 'ban' | 'demote' | 'revoke', author, target }
    }
    if (payload.type === 'member')
      return { ...message, action: payload.action, target: this.#target(payload.uri, payload.link === payload.uri) }
    if (payload.type === 'vote') return { ...message, motion: payload.motion, target: this.#target(payload.uri, false) }
    if ('reply-to' in payload && isObjectId(payload['reply-to'])) message.replyTo = payload['reply-to']
    return message
  }
}

export function unknownMessage(): never {
  throw new WaggleError('unknown-message', 'There is no such message in this conversation.')
}
