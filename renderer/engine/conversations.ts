/** The list of conversations. Only those that change are fetched again, so a busy one costs the same among hundreds. */
import { useSyncExternalStore } from 'react'
import type { Conversation } from '../../core/api/types.ts'
import { coalesce } from './coalesce.ts'
import { api, connection } from './connection.ts'

const watchers = new Set<() => void>()
const changed = new Set<string>()
let all: Conversation[] | undefined
let whole = true

const activity = ({ last }: Conversation): number => Math.min(last?.time ?? Date.now(), Date.now())

const refresh = coalesce(async () => {
  if (connection.state() !== 'open' || watchers.size === 0) return
  const [ids, everything] = [[...changed], whole || changed.size > 30]
  changed.clear()
  whole = false
  let next: Conversation[] | undefined
  if (everything) next = await api.call('conversation.list').catch(() => all)
  else {
    const answers = await Promise.all(
      ids.map((conversation) =>
        api
          .call('conversation.info', { conversation })
          .catch((error) =>
            error.code === 'unknown-conversation' ? [] : (all?.filter(({ id }) => id === conversation) ?? []),
          ),
      ),
    )
    const fresh = [...new Map(answers.flat().map((each) => [each.id, each])).values()]
    const replaced = new Set([...ids, ...fresh.flatMap(({ parts }) => parts)])
    next = [...fresh, ...(all ?? []).filter(({ id }) => !replaced.has(id))]
  }
  all = next?.sort((a, b) => Number(b.pinned) - Number(a.pinned) || activity(b) - activity(a) || (a.id < b.id ? -1 : 1))
  for (const watcher of watchers) watcher()
})

function refreshAll(): void {
  whole = true
  refresh()
}
connection.watch(refreshAll)
api.subscribe((event) => {
  if (event.name === 'conversation' && changed.add(event.params.conversation)) refresh()
})

function watch(watcher: () => void): () => void {
  if (watchers.add(watcher).size === 1) refreshAll()
  return () => watchers.delete(watcher)
}

export const conversationsNow = (): Conversation[] => all ?? []
export const conversationWith = (id: string | undefined): Conversation | undefined =>
  all?.find(({ parts }) => parts.includes(id ?? ''))
/** Pinned ones first, then the most recently active. Nothing until the engine has answered. */
export const useConversations = (): Conversation[] | undefined => useSyncExternalStore(watch, () => all)
