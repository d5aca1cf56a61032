import { ArrowDown, ArrowUp } from 'lucide-react'
import { type ReactNode, type Ref, useImperativeHandle, useState, useSyncExternalStore } from 'react'
import { Virtualizer } from 'virtua'
import type { Conversation, Message } from '../../core/api/types.ts'
import { Failure } from '../parts/controls.tsx'
import { dayOf, sameDay } from '../parts/dates.ts'
import type { Namer } from '../parts/names.ts'
import { strings } from '../strings.ts'
import { Line } from './Line.tsx'
import { Pages } from './pages.ts'
import { useMarkRead } from './useMarkRead.ts'
import { useScrolling } from './useScrolling.ts'

export type TimelineHandle = Pick<Pages, 'show' | 'showLatest'>
type Props = { conversation: Conversation; self: string; name: Namer; ref: Ref<TimelineHandle> }

/** A message from a merge, for as long as it has stayed above the view. */
function useMissed(merged?: Message, top?: Message): Message | undefined {
  const [reached, setReached] = useState<string>()
  if (!merged || !top || merged.id === reached) return undefined
  if (merged.order >= top.order) setReached(merged.id)
  return merged
}

/** Lines are measured this far outside the view, so that scrolling by a screen finds none with a guessed height. */
const BUFFER_PX = 800

export function Timeline({ conversation, self, name, ref }: Props): ReactNode {
  const [pages] = useState(() => new Pages(conversation.id))
  const slice = useSyncExternalStore(pages.subscribe, pages.slice)
  const { messages, change, firstUnread, error } = slice
  const { scroller, list, onScroll, onResize, following, top, bottom } = useScrolling(pages, slice)
  const { last } = conversation
  const missed = useMissed(slice.merged, top)
  useMarkRead(conversation, bottom?.id)
  useImperativeHandle(ref, () => pages, [pages])

  return (
    <div className="timeline">
      {/* Not live: lines come and go as it scrolls, and a screen reader would read them all. */}
      <div className="scroller" ref={scroller} role="log" aria-live="off" aria-label={strings.timeline.label}>
        <Virtualizer
          ref={list}
          data={messages}
          bufferSize={BUFFER_PX}
          shift={change === 'start'}
          onScroll={onScroll}
          onResize={onResize}
        >
          {(message, at) => {
            const previous = messages[at - 1]
            const newDay = !previous || !sameDay(previous.time, message.time)
            const unreadFromHere = message.id === firstUnread
            return (
              <div key={message.id} className="entry">
                {newDay && <p className="change strong">{dayOf(message.time)}</p>}
                {unreadFromHere && <p className="unread-line">{strings.timeline.unread}</p>}
                <Line
                  message={message}
                  previous={newDay || unreadFromHere ? undefined : previous}
                  own={message.author === self}
                  name={name}
                />
              </div>
            )
          }}
        </Virtualizer>
      </div>
      <p className="unseen" aria-live="polite">
        {last?.body && !last.void && last.author !== self && (
          <span key={last.id}>{strings.timeline.heard(name(last.author, last.authorName), last.body)}</span>
        )}
      </p>
      {error?.code !== 'stopped' && <Failure of={{ error: error?.message ?? '' }} />}
      {missed && (
        <button type="button" className="missed primary" onClick={() => pages.show(missed.id)}>
          <ArrowUp size={16} /> {strings.timeline.lateAbove}
        </button>
      )}
      {!following && (
        <button type="button" className="latest" onClick={() => pages.showLatest()}>
          <ArrowDown size={16} /> {strings.timeline.latest}
        </button>
      )}
    </div>
  )
}
