import { CheckCheck, Clock } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Message } from '../../core/api/types.ts'
import { describeChange, describeVoid, type Namer } from '../../core/api/wording.ts'
import { Avatar, hueOf } from '../parts/Avatar.tsx'

const GROUP_MS = 5 * 60_000

const continues = (message: Message, previous?: Message): boolean =>
  previous?.author === message.author &&
  previous.type === message.type &&
  !previous.void &&
  Math.abs(message.time - previous.time) < GROUP_MS

export function Line({
  message,
  previous,
  own,
  name,
}: {
  message: Message
  previous?: Message
  own: boolean
  name: Namer
}): ReactNode {
  const change = describeChange(message, name)
  const author = name(message.author, message.authorName)
  if (message.void)
    return (
      <details className="change">
        <summary>
          {author} · {describeVoid(message)}
        </summary>
        <p className="body" dir="auto">
          {change ?? message.body}
        </p>
      </details>
    )
  if (change) return <p className="change">{change}</p>

  const first = !continues(message, previous)
  return (
    <article className="message" data-own={own} data-first={first}>
      {!own && first && <Avatar id={message.author} name={message.authorName} size={30} />}
      <div className="bubble">
        {!own && first && (
          <span className="author" style={hueOf(message.author)}>
            {author}
          </span>
        )}
        <p className="body" dir="auto">
          {message.body}
        </p>
        <small className="line">
          {message.late && 'Written while apart · '}
          {new Date(message.time).toLocaleTimeString(undefined, { timeStyle: 'short' })}
          {message.delivery === 'delivered' && <CheckCheck size={14} role="img" aria-label="Delivered" />}
          {message.delivery === 'local' && (
            <>
              <Clock size={12} /> Only on this device
            </>
          )}
        </small>
      </div>
    </article>
  )
}
