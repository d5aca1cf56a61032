import { type RefObject, useLayoutEffect, useRef, useState } from 'react'
import type { VirtualizerHandle } from 'virtua'
import type { Message } from '../../core/api/types.ts'
import type { Pages, Slice } from './pages.ts'
import type { Row } from './rows.ts'

const AT_END_PX = 24
/** A line that was gone to has a little of what led to it above it. */
const SHOWN_PX = 80
const PAST_THE_END_PX = 1_000_000

type Scrolling = {
  scroller: RefObject<HTMLDivElement | null>
  list: RefObject<VirtualizerHandle | null>
  onScroll(): void
  onResize(): void
  following: boolean
  /** The first and last lines on screen. */
  top?: Message
  bottom?: Message
}

/** Keeps the list at the end or at its place as the slice changes, and tells `pages` what is on screen. */
export function useScrolling(pages: Pages, slice: Slice, rows: readonly Row[]): Scrolling {
  const scroller = useRef<HTMLDivElement>(null)
  const list = useRef<VirtualizerHandle>(null)
  const place = useRef({ scrollTop: 0, intoFirst: 0, arriving: false, steered: false, frame: 0 })
  const [top, setTop] = useState<Message>()
  const [bottom, setBottom] = useState<Message>()
  const [following, setFollowing] = useState(true)
  const { view } = pages

  const look = (): void => {
    const [element, lines] = [scroller.current, list.current]
    if (element && view.following) element.scrollTop = element.scrollHeight
    if (!element || !lines?.viewportSize) return
    const { scrollTop, clientHeight, scrollHeight } = element
    const { messages, hasNewer } = slice
    // Until the list has gone to the line that was asked for, what is on screen says nothing.
    if (place.current.arriving || messages.length === 0) return
    if (!hasNewer && scrollHeight - scrollTop - clientHeight < 1) view.following = true
    const first = lines.findItemIndex(scrollTop)
    view.first = rows[first]?.first ?? 0
    view.last = (rows[lines.findItemIndex(scrollTop + clientHeight - 1)] ?? rows.at(-1))?.last ?? 0
    Object.assign(place.current, { scrollTop, intoFirst: scrollTop - lines.getItemOffset(first) })
    setTop(messages[view.first])
    setBottom(messages[view.last])
    setFollowing(view.following)
    pages.update()
  }

  const onScroll = (): void => {
    const { scrollTop, clientHeight, scrollHeight } = scroller.current as HTMLElement
    const wentUp = scrollTop < place.current.scrollTop - 1
    const fromEnd = scrollHeight - scrollTop - clientHeight
    const { arriving } = place.current
    if (!arriving && wentUp && fromEnd >= 1) view.following = false
    else if (!arriving && !slice.hasNewer && fromEnd < AT_END_PX) view.following = true
    look()
  }

  const latestLook = useRef(look)
  useLayoutEffect(() => {
    latestLook.current = look
  })

  useLayoutEffect(() => {
    const { change, messages } = slice
    const rowWith = (index: number): number => rows.findIndex(({ last }) => last >= index)
    if (typeof change === 'object')
      list.current?.scrollToIndex(rowWith(messages.findIndex(({ id }) => id === change.show)), {
        offset: change.show === slice.shown ? -SHOWN_PX : 0,
      })
    else if (change === 'above') list.current?.scrollToIndex(rowWith(view.first), { offset: place.current.intoFirst })
    // The list steers for a row again whenever one is measured, until it is sent elsewhere. A smooth scroll is made only once.
    else if (change === 'end' && place.current.steered)
      list.current?.scrollToIndex(rows.length - 1, { smooth: true, offset: PAST_THE_END_PX })
    if (change && change !== 'start') place.current.steered = change !== 'end'
    if (typeof change === 'object' || change === 'end') place.current.arriving = true
    if (!change || change === 'end') latestLook.current()
    if (!change) return
    // The list moves during the next frame.
    cancelAnimationFrame(place.current.frame)
    place.current.frame = requestAnimationFrame(() => {
      place.current.frame = requestAnimationFrame(() => {
        place.current.arriving = false
        latestLook.current()
      })
    })
  }, [slice, rows, view])

  return { scroller, list, onScroll, onResize: look, following, top, bottom }
}
