import { SendHorizontal } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react'
import { api } from '../engine/connection.ts'
import { Failure, IconButton } from '../parts/controls.tsx'

export function Composer({ conversation }: { conversation: string }): ReactNode {
  const key = `draft ${conversation}`
  const [text, setText] = useState(() => localStorage.getItem(key) ?? '')
  const [error, setError] = useState('')
  const field = useRef<HTMLTextAreaElement>(null)
  useEffect(() => field.current?.focus(), [])

  const keep = (draft: string): void => {
    setText(draft)
    if (draft) localStorage.setItem(key, draft)
    else localStorage.removeItem(key)
  }
  const send = (): void => {
    if (!text.trim()) return
    keep('')
    setError('')
    api.call('message.send', { conversation, body: text }).catch((failure) => {
      // What was not sent goes back in front of whatever was typed since.
      keep([text, localStorage.getItem(key)].filter(Boolean).join('\n'))
      setError(`Not sent. ${failure.message}`)
    })
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return
    event.preventDefault()
    send()
  }
  return (
    <footer className="composer">
      <Failure of={{ error }} />
      <div className="line">
        <textarea
          ref={field}
          aria-label="Message"
          placeholder="Message"
          dir="auto"
          rows={1}
          value={text}
          onKeyDown={onKeyDown}
          onChange={({ target }) => keep(target.value)}
        />
        <IconButton icon={SendHorizontal} label="Send" onClick={send} />
      </div>
    </footer>
  )
}
