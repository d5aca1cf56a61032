import { ArrowDown, ArrowUp } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useMemo, useSyncExternalStore } from 'react'
import { Virtualizer } from 'virtua'
import type { Conversation, Message } from '../../core/api/types.ts'
import { numberOf } from '../language/formats.ts'
import { Contained } from '../parts/Contained.tsx'
import { Failure } from '../parts/controls.tsx'
import { headingOf, sameDay, useToday } from '../parts/dates.ts'
import { moveFocus } from '../parts/keys.ts'
import { gistOf, speakerOf } from '../parts/sentences.ts'
import { strings } from '../strings.ts'
import type { Reading } from './actions.ts'
import { Line } from './Line.tsx'
import { NextMention } from './NextMention.tsx'
import type { Pages } from './pages.ts'
import { rowsOf } from './rows.ts'
import { useMarkRead } from './useMarkRead.ts'
import { useScrolling } from './useScrolling.ts'

const GROUP_MS = 5 * 60_000
/** Lines are measured this far outside the view, so that scrolling by a screen finds none with a guessed height. */
const BUFFER_PX = 800

const isChat = ({ body, file }: Message): boolean => body !== undefined || file !== undefined
const continues = (message: Message, previous?: Message): boolean =>
  previous?.author === message.author &&
  previous.from?.account === message.from?.account &&
  previous.via?.actor === message.via?.actor &&
  isChat(previous) &&
  !previous.void &&
  !previous.collapsed &&
  Math.abs(message.time - previous.time) < GROUP_MS

/** The first arrow goes to the last message in view, and the others from message to message. */
function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
  const log = event.currentTarget
  if (!['ArrowUp', 'ArrowDown'].includes(event.key) || event.altKey || event.target instanceof HTMLMediaElement) return
  if (event.target !== log) return void moveFocus(event, 'article')
  event.preventDefault()
  const { bottom } = log.getBoundingClientRect()
  ;[...log.querySelectorAll('article')].findLast((each) => each.getBoundingClientRect().top < bottom)?.focus()
}

/** The newest message, for a screen reader. */
function Heard({ message, reading }: { message: Message; reading: Reading }): ReactNode {
  if (!isChat(message) || message.void || message.collapsed || message.author === reading.self) return null
  return (
    <span key={message.id}>
      {strings.timeline.heard({ who: speakerOf(message, reading.name), text: gistOf(message) })}
    </span>
  )
}

type TimelineProps = { conversation: Conversation; pages: Pages; reading: Reading }

export function Timeline({ conversation, pages, reading }: TimelineProps): ReactNode {
  const slice = useSyncExternalStore(pages.subscribe, pages.slice)
  const { messages, change, firstUnread, shown, error } = slice
  const rows = useMemo(() => rowsOf(messages, firstUnread), [messages, firstUnread])
  const { scroller, list, onScroll, onResize, following, top, bottom } = useScrolling(pages, slice, rows)
  const { last, unread } = conversation
  const today = useToday()
  const missed =
    conversation.firstUnread?.late && top && conversation.firstUnread.order < top.order && conversation.firstUnread.id
  useMarkRead(conversation, top?.id, bottom?.id)

  return (
    <div className="timeline">
      {/* Not live: lines come and go as it scrolls, and a screen reader would read them all. */}

      <div
        className="scroller"
        ref={scroller}
        role="log"
        aria-live="off"
        aria-label={strings.timeline.label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {/* A list that knew its height before its rows would draw the first of them, only to be scrolled away. */}
        {rows.length > 0 && (
          <Virtualizer
            ref={list}
            data={rows}
            bufferSize={BUFFER_PX}
            shift={change === 'start'}
            onScroll={onScroll}
            onResize={onResize}
          >
            {({ first, messages: together }) => {
              const [[message], previous] = [together, messages[first - 1]]
              const newDay = !previous || !sameDay(previous.time, message.time)
              const unreadFromHere = message.id === firstUnread
              return (
                <div
                  key={message.id}
                  className="entry"
                  data-id={message.id}
                  data-shown={together.some(({ id }) => id === shown)}
                >
                  {newDay && <p className="change strong">{headingOf(message.time, today)}</p>}
                  {unreadFromHere && <p className="unread-line">{strings.timeline.unread}</p>}
                  <Contained of={message} fallback={<p className="change">{strings.common.lineCannotDisplay}</p>}>
                    <Line
                      messages={together}
                      first={newDay || unreadFromHere || !continues(message, previous)}
                      reading={reading}
                    />
                  </Contained>
                </div>
              )
            }}
          </Virtualizer>
        )}
      </div>
      <p className="unseen" aria-live="polite">
        {last && (
          <Contained of={last} fallback="">
            <Heard message={last} reading={reading} />
          </Contained>
        )}
      </p>
      {error?.code !== 'stopped' && <Failure of={{ error: error?.message ?? '' }} />}
      {missed && (
        <button type="button" className="missed primary" onClick={() => pages.show(missed)}>
          <ArrowUp size={16} /> {strings.timeline.lateAbove}
        </button>
      )}
      {unread > 0 && top && bottom && (
        <NextMention
          {...{ conversation, top, bottom }}
          self={reading.self}
          onGo={(message) => {
            pages.show(message)
            scroller.current?.focus()
          }}
        />
      )}
      {!following && (
        <button type="button" className="latest" onClick={() => pages.showLatest()}>
          <ArrowDown size={16} /> {strings.timeline.latest}{' '}
          {unread > 0 && (
            <span className="badge" aria-hidden>
              {numberOf(unread)}
            </span>
          )}
        </button>
      )}
    </div>
  )
}
