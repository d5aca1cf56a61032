import { type KeyboardEvent, type ReactNode, useId, useState } from 'react'
import type { Conversation } from '../../core/api/types.ts'
import { useAction } from '../engine/hooks.ts'
import { strings } from '../strings.ts'
import { ChatAvatar } from './Avatar.tsx'
import { Failure, Modal } from './controls.tsx'
import { isComposing } from './keys.ts'
import { fold, titleOf } from './names.ts'

type Props = {
  title: string
  conversations: Conversation[]
  onChoose(conversation: Conversation): Promise<unknown> | unknown
  onClose(): void
}

/** Picks a conversation by typing part of its name. */
export function Chooser({ title, conversations, onChoose, onClose }: Props): ReactNode {
  const [query, setQuery] = useState('')
  const [at, setAt] = useState(0)
  const [action, list] = [useAction(), useId()]
  const found = conversations.filter((each) => fold(titleOf(each)).includes(fold(query))).slice(0, 8)
  const choose = (conversation?: Conversation): void =>
    conversation && action.run(() => Promise.resolve(onChoose(conversation)).then(onClose))
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key]
    if (isComposing(event) || (event.key !== 'Enter' && !step)) return
    event.preventDefault()
    if (step) setAt((at + step) % (found.length || 1))
    else choose(found[at])
  }
  return (
    <Modal title={title} onClose={onClose}>
      <input
        role="combobox"
        aria-expanded
        aria-controls={list}
        aria-activedescendant={found[at] && `${list}${at}`}
        aria-label={strings.common.conversationName}
        placeholder={strings.common.conversationName}
        value={query}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          setQuery(target.value)
          setAt(0)
        }}
      />
      <div id={list} role="listbox" aria-label={strings.sidebar.conversations}>
        {found.map((conversation, n) => (
          <button
            key={conversation.id}
            id={`${list}${n}`}
            type="button"
            role="option"
            className="row"
            tabIndex={-1}
            aria-selected={n === at}
            onClick={() => choose(conversation)}
          >
            <ChatAvatar of={conversation} size={28} />
            <bdi className="grow">{titleOf(conversation)}</bdi>
          </button>
        ))}
      </div>
      {found.length === 0 && <p className="muted">{strings.search.nothing}</p>}
      <Failure of={action} />
    </Modal>
  )
}
