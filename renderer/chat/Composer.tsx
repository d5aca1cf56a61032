import { SendHorizontal } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react'
import { api } from '../engine/connection.ts'
import { Failure, IconButton } from '../parts/controls.tsx'
import { strings } from '../strings.ts'
import { draftOf, keepDraft } from './drafts.ts'

export function Composer({
  conversation,
  to,
  onSend,
}: {
  conversation: string
  to: string
  onSend(): void
}): ReactNode {
  const [text, setText] = useState(() => draftOf(conversation))
  const [error, setError] = useState('')
  const field = useRef<HTMLTextAreaElement>(null)
  useEffect(() => field.current?.focus(), [])

  const keep = (draft: string): void => {
    setText(draft)
    keepDraft(conversation, draft)
  }
  const send = (): void => {
    if (!text.trim()) return
    keep('')
    setError('')
    onSend()
    api.call('message.send', { conversation: to, body: text }).catch((failure) => {
      // What was not sent goes back in front of whatever was typed since.
      keep([text, draftOf(conversation)].filter(Boolean).join('\n'))
      setError(strings.composer.notSent(failure.message))
    })
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    // Safari ends a composition before its Enter arrives, and marks that key only by this code.
    const composing = event.nativeEvent.isComposing || event.keyCode === 229
    if (event.key !== 'Enter' || event.shiftKey || composing) return
    event.preventDefault()
    send()
  }
  return (
    <footer className="composer">
      <Failure of={{ error }} />
      <div className="line">
        <textarea
          ref={field}
          aria-label={strings.composer.message}
          placeholder={strings.composer.message}
          dir="auto"
          rows={1}
          value={text}
          onKeyDown={onKeyDown}
          onChange={({ target }) => keep(target.value)}
        />
        <IconButton icon={SendHorizontal} label={strings.composer.send} onClick={send} />
      </div>
    </footer>
  )
}
