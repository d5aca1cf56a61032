import type { AccountId } from '../../hooks/ids.ts'
import type { Message } from '../api/types.ts'
import type { Conversation } from '../conversations/conversation.ts'
import { type Database, KEYS_PER_CONVERSATION } from '../history/database.ts'
import { matchAll } from '../history/words.ts'

export type Query = { query: string; author?: AccountId; from?: number; until?: number; limit: number }

/** Newest first. Without words, all that was said by that author or in that time. */
export function search(
  database: Database,
  searched: readonly Conversation[],
  { query, author, from, until, limit }: Query,
): [Conversation, Message][] {
  const match = matchAll(query)
  if (!match && (query.trim() || (author ?? from ?? until) === undefined)) return []
  const byNumber = new Map(searched.map((conversation) => [conversation.history.table.n, conversation]))
  const only = searched.length === 1 ? searched[0]?.history.table.base : undefined
  // In one conversation the index gives the latest to arrive first, and so can stop at the limit.
  const rows = database.all<{ key: number; conversation: number }>(
    `SELECT key, conversation FROM words CROSS JOIN commits ON key = words.rowid
     WHERE ${match ? 'words MATCH ?1' : "?1 = ''"} AND words.rowid BETWEEN ?2 AND ?3
       AND conversation IN (SELECT value FROM json_each(?4)) AND time * 1000 BETWEEN ?5 AND ?6
       AND (?7 IS NULL OR ?7 = (SELECT account FROM authors WHERE authors.conversation = commits.conversation AND n = author))
     ORDER BY ${only === undefined ? 'ord' : 'words.rowid'} DESC LIMIT ?8`,
    ...[
      match,
      BigInt(only ?? 0),
      BigInt(only === undefined ? Number.MAX_SAFE_INTEGER : only + KEYS_PER_CONVERSATION - 1),
    ],
    ...[JSON.stringify([...byNumber.keys()]), from ?? 0, until ?? Number.MAX_SAFE_INTEGER, author ?? null, limit],
  )
  return rows
    .flatMap(({ key, conversation: n }): [Conversation, Message][] => {
      const [conversation, seq] = [byNumber.get(n) as Conversation, key % KEYS_PER_CONVERSATION]
      return conversation.timeline.arrived(seq, seq).map((message) => [conversation, message])
    })
    .sort(([, a], [, b]) => (a.order < b.order ? 1 : -1))
}
