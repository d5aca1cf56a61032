import { Fragment, type ReactNode, useEffect, useRef, useState } from 'react'
import type { Conversation } from '../../core/api/types.ts'
import type { Namer } from '../../core/api/wording.ts'
import { api } from '../engine/connection.ts'
import { useQuery } from '../engine/hooks.ts'
import { Failure } from '../parts/controls.tsx'
import { Line } from './Line.tsx'

const PAGE = 100
const MOST = 10_000
const day = (time: number): string => new Date(time).toLocaleDateString(undefined, { dateStyle: 'full' })

export function Timeline({
  conversation,
  self,
  name,
}: {
  conversation: Conversation
  self: string
  name: Namer
}): ReactNode {
  const { id, unread } = conversation
  const [limit, setLimit] = useState(PAGE)
  // Past the most that one call gives, the view moves back instead of growing.
  const [before, setBefore] = useState<string>()
  const { data: messages, error } = useQuery('message.list', { conversation: id, limit, before }, ['conversation'])
  const scroller = useRef<HTMLDivElement>(null)
  const [atEnd, setAtEnd] = useState(true)
  const firstUnread = useRef<string | undefined | null>(null)
  if (messages && firstUnread.current === null) firstUnread.current = messages.find((message) => message.unread)?.id

  const newest = messages?.at(-1)
  const [newestId, ownNewestId] = [newest?.id, newest?.author === self ? newest.id : undefined]
  useEffect(() => {
    const markRead = (): void => {
      if (newestId && atEnd && unread > 0 && !document.hidden)
        api.call('conversation.markRead', { conversation: id, message: newestId }).catch(() => {})
    }
    markRead()
    document.addEventListener('visibilitychange', markRead)
    return () => document.removeEventListener('visibilitychange', markRead)
  }, [id, newestId, atEnd, unread])
  useEffect(() => {
    if (ownNewestId) scroller.current?.scrollTo({ top: 0 })
  }, [ownNewestId])

  const showEarlier = (): void => {
    if (limit >= MOST) setBefore(messages?.[0]?.id)
    setLimit(limit >= MOST ? PAGE : Math.min(limit * 2, MOST))
  }
  const showLatest = (): void => {
    setBefore(undefined)
    scroller.current?.scrollTo({ top: 0 })
  }
  // The scroller is a reversed column: position 0 is the end, and lines added above move nothing.
  return (
    <div className="timeline">
      <div
        className="scroller"
        ref={scroller}
        onScroll={({ currentTarget }) => setAtEnd(currentTarget.scrollTop > -80)}
      >
        <div role="log" aria-label="Messages">
          {messages?.length === limit && (
            <button type="button" className="earlier" onClick={showEarlier}>
              Show earlier messages
            </button>
          )}
          {messages?.map((message, at) => {
            const previous = messages[at - 1]
            const newDay = !previous || day(previous.time) !== day(message.time)
            return (
              <Fragment key={message.id}>
                {newDay && <p className="change strong">{day(message.time)}</p>}
                {message.id === firstUnread.current && <p className="unread-line">New messages</p>}
                <Line
                  message={message}
                  previous={newDay ? undefined : previous}
                  own={message.author === self}
                  name={name}
                />
              </Fragment>
            )
          })}
          <Failure of={{ error: error?.code === 'stopped' ? '' : (error?.message ?? '') }} />
        </div>
      </div>
      {(!atEnd || before) && (
        <button type="button" className="latest" onClick={showLatest}>
          Jump to latest
        </button>
      )}
    </div>
  )
}
