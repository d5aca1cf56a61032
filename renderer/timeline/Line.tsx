import { CheckCheck, Clock } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Message } from '../../core/api/types.ts'
import { Portrait } from '../contacts/Portrait.tsx'
import { hueOf } from '../parts/Avatar.tsx'
import { clockOf } from '../parts/dates.ts'
import type { Namer } from '../parts/names.ts'
import { describeChange, describeVoid } from '../parts/sentences.ts'
import { strings } from '../strings.ts'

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
      {!own && first && <Portrait id={message.author} name={message.authorName} size={30} />}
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
          {message.late && `${strings.timeline.late} · `}
          {clockOf(message.time)}
          {message.delivery === 'delivered' && (
            <CheckCheck size={14} role="img" aria-label={strings.timeline.delivered} />
          )}
          {message.delivery === 'local' && (
            <>
              <Clock size={12} /> {strings.timeline.local}
            </>
          )}
        </small>
      </div>
    </article>
  )
}
