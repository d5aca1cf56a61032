import { Paperclip, Pencil, Reply, SendHorizontal, Timer, X } from 'lucide-react'
import {
  type KeyboardEvent,
  type ReactNode,
  type Ref,
  useEffect,
  useId,
  useImperativeHandle,
  useRef,
  useState,
} from 'react'
import type { Message } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { withPath } from '../engine/files.ts'
import { useQuery } from '../engine/hooks.ts'
import { VoiceNote } from '../files/VoiceNote.tsx'
import type { Group } from '../group/group.ts'
import { Failure, IconButton } from '../parts/controls.tsx'
import { EmojiPicker } from '../parts/EmojiPicker.tsx'
import { isComposing } from '../parts/keys.ts'
import { isolate, plain } from '../parts/names.ts'
import { gistOf } from '../parts/sentences.ts'
import { sizeOf } from '../parts/sizes.ts'
import { strings } from '../strings.ts'
import { type Draft, draftOf, keepDraft, NO_DRAFT } from './drafts.ts'
import { draftFrom, useMentions, withMentions } from './useMentions.ts'

const { composer: words } = strings
const TYPING_MS = 3000

export type ComposerHandle = {
  focus(): void
  reply(message: Message): void
  edit(message: Message): void
  attach(files: File[]): void
}
type Props = Group & { ref: Ref<ComposerHandle>; onSend(): void; onEditLast(): void }
/** Only a new message is a draft that is kept: an edit leaves it alone, and a vanishing note must touch no disk. */
type Mode = { kind: 'message' } | { kind: 'edit'; message: string } | { kind: 'note' }

function Replying({
  conversation,
  message,
  name,
}: Pick<Group, 'name'> & { conversation: string; message: string }): ReactNode {
  const { data } = useQuery('message.get', { conversation, message }, ['timeline'])
  return data && words.replying(name(data.author, data.authorName), isolate(gistOf(data)))
}

export function Composer({ conversation, members, account, name, ref, onSend, onEditLast }: Props): ReactNode {
  const { id } = conversation
  const [draft, setDraft] = useState(() => draftOf(conversation))
  const [mode, setMode] = useState<Mode>({ kind: 'message' })
  const [files, setFiles] = useState<{ file: File; key: string }[]>([])
  const [caret, setCaret] = useState(0)
  const [status, setStatus] = useState({ error: '', busy: '' })
  const [field, picker] = [useRef<HTMLTextAreaElement>(null), useRef<HTMLInputElement>(null)]
  const [toldTyping, list] = [useRef(0), useId()]
  const mentions = useMentions(
    members.filter((member) => member.id !== account.id),
    draft.text,
    caret,
  )
  const focus = (): void => field.current?.focus()
  useEffect(() => field.current?.focus(), [field])

  const keep = (next: Draft): void => {
    setDraft(next)
    if (mode.kind === 'message') keepDraft(conversation, next)
  }
  const enter = (next: Mode, start = next.kind === 'message' ? draftOf(conversation) : NO_DRAFT): void => {
    setMode(next)
    setDraft(start)
    focus()
  }
  const attach = (more: File[]): void => {
    if (mode.kind !== 'message') enter({ kind: 'message' })
    setFiles((before) => [...before, ...more.map((file) => ({ file, key: crypto.randomUUID() }))])
    focus()
  }
  useImperativeHandle(ref, () => ({
    focus,
    attach,
    edit: (message) => enter({ kind: 'edit', message: message.id }, draftFrom(message.body ?? '')),
    reply(message) {
      keepDraft(conversation, { ...draftOf(conversation), replyTo: message.id })
      enter({ kind: 'message' })
    },
  }))

  const place = (text: string, at: number, mentioned = draft.mentioned): void => {
    keep({ ...draft, text, mentioned })
    setCaret(at)
    focus()
    queueMicrotask(() => field.current?.setSelectionRange(at, at))
  }
  const mention = (at: number): void => {
    const member = mentions.candidates[at]
    if (!member) return
    const { text, caret } = mentions.complete(member)
    place(text, caret, { ...draft.mentioned, [plain(member.name)]: member.id })
  }
  const type = (text: string, at: number): void => {
    keep({ ...draft, text })
    setCaret(at)
    if (text && Date.now() - toldTyping.current < TYPING_MS) return
    toldTyping.current = text ? Date.now() : 0
    api.call('conversation.typing', { conversation: id, typing: text !== '' }).catch(() => {})
  }

  const sendNew = async (body: string): Promise<void> => {
    const [sent, waiting] = [draft, [...files]]
    let rest: { body?: string; replyTo?: string } | undefined = {
      body: body.trim() ? body : undefined,
      replyTo: sent.replyTo,
    }
    keep(NO_DRAFT)
    setFiles([])
    onSend()
    try {
      if (waiting.length === 0) await api.call('message.send', { conversation: id, body, replyTo: sent.replyTo })
      for (; waiting[0]; waiting.shift(), rest = undefined) {
        setStatus({ error: '', busy: words.sending(isolate(waiting[0].file.name)) })
        await withPath(waiting[0].file, (path) => api.call('file.send', { conversation: id, path, ...rest }))
      }
    } catch (failure) {
      // What was not sent goes back in front of whatever was typed since.
      const since = draftOf(conversation)
      if (rest)
        keep({
          ...sent,
          text: [sent.text, since.text].filter(Boolean).join('\n'),
          mentioned: { ...sent.mentioned, ...since.mentioned },
        })
      setFiles((now) => [...waiting, ...now])
      throw failure
    }
  }
  const send = (): void => {
    const body = withMentions(draft.text, draft.mentioned)
    if (!body.trim() && (mode.kind !== 'message' || files.length === 0)) return
    toldTyping.current = 0
    setStatus({ error: '', busy: '' })
    const sending =
      mode.kind === 'message'
        ? sendNew(body)
        : mode.kind === 'edit'
          ? api
              .call('message.edit', { conversation: id, message: mode.message, body })
              .then(() => enter({ kind: 'message' }))
          : api.call('note.send', { conversation: id, body }).then(() => setDraft(NO_DRAFT))
    sending.then(
      () => setStatus((now) => (now.busy ? { ...now, busy: '' } : now)),
      (failure) => setStatus({ error: words.notSent(failure.message), busy: '' }),
    )
  }
  const cancel = (): void =>
    mode.kind === 'message' ? keep({ ...draft, replyTo: undefined }) : enter({ kind: 'message' })
  const onKeyDown = (event: KeyboardEvent): void => {
    if (isComposing(event) || event.shiftKey || event.altKey) return
    const choose = (): void => mention(mentions.chosen)
    const keys: Record<string, (() => void) | false> =
      mentions.candidates.length > 0
        ? {
            Enter: choose,
            Tab: choose,
            ArrowDown: () => mentions.move(1),
            ArrowUp: () => mentions.move(-1),
            Escape: mentions.dismiss,
          }
        : {
            Enter: send,
            Escape: (mode.kind !== 'message' || draft.replyTo !== undefined) && cancel,
            ArrowUp: !draft.text && mode.kind === 'message' && onEditLast,
          }
    const act = keys[event.key]
    if (!act) return
    event.preventDefault()
    act()
  }

  const Icon = { message: Reply, edit: Pencil, note: Timer }[mode.kind]
  return (
    <footer className="composer">
      <Failure of={status} />
      {status.busy && (
        <p className="muted" role="status">
          {status.busy}
        </p>
      )}
      {mentions.candidates.length > 0 && (
        <div id={list} className="menu suggestions" role="listbox" aria-label={words.mention}>
          {mentions.candidates.map((member, at) => (
            <button
              key={member.id}
              id={`${list}${at}`}
              type="button"
              role="option"
              className="row"
              tabIndex={-1}
              aria-selected={at === mentions.chosen}
              onClick={() => mention(at)}
            >
              <span className="grow">{name(member.id)}</span>
            </button>
          ))}
        </div>
      )}
      {(mode.kind !== 'message' || draft.replyTo) && (
        <div className="line context">
          <Icon size={16} />
          <span className={mode.kind === 'message' ? 'grow' : 'about'}>
            {mode.kind === 'message' ? (
              <Replying conversation={id} message={draft.replyTo ?? ''} name={name} />
            ) : (
              words.modes[mode.kind]
            )}
          </span>
          <IconButton icon={X} label={strings.common.cancel} onClick={cancel} />
        </div>
      )}
      {mode.kind === 'message' &&
        files.map(({ file, key }) => (
          <div key={key} className="line context">
            <Paperclip size={16} />
            <span className="grow">
              {isolate(file.name)} <small>{sizeOf(file.size)}</small>
            </span>
            <IconButton
              icon={X}
              label={words.detach(file.name)}
              onClick={() => setFiles(files.filter((each) => each.key !== key))}
            />
          </div>
        ))}
      <div className="line tools">
        <EmojiPicker
          label={strings.emoji.insert}
          onPick={(emoji) => place(draft.text.slice(0, caret) + emoji + draft.text.slice(caret), caret + emoji.length)}
        />
        <textarea
          ref={field}
          aria-label={words.message}
          placeholder={mode.kind === 'note' ? words.note : words.message}
          dir="auto"
          rows={1}
          value={draft.text}
          aria-autocomplete="list"
          aria-controls={mentions.candidates.length > 0 ? list : undefined}
          aria-activedescendant={mentions.candidates.length > 0 ? `${list}${mentions.chosen}` : undefined}
          onKeyDown={onKeyDown}
          onSelect={({ currentTarget }) => setCaret(currentTarget.selectionStart)}
          onChange={({ target }) => type(target.value, target.selectionStart)}
          onPaste={(event) => {
            // Copying from a spreadsheet or a document gives text and a picture of it. The text is what was meant.
            if (event.clipboardData.files.length === 0 || event.clipboardData.types.includes('text/rtf')) return
            event.preventDefault()
            attach([...event.clipboardData.files])
          }}
        />
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ target }) => {
            attach([...(target.files ?? [])])
            target.value = ''
          }}
        />
        {!conversation.contact?.self && (
          <IconButton
            icon={Timer}
            label={words.note}
            onClick={() => enter({ kind: mode.kind === 'note' ? 'message' : 'note' })}
          />
        )}
        <IconButton icon={Paperclip} label={words.attach} onClick={() => picker.current?.click()} />
        <VoiceNote onRecorded={(file) => attach([file])} onError={(error) => setStatus({ error, busy: '' })} />
        <IconButton icon={SendHorizontal} label={words.send} onClick={send} />
      </div>
    </footer>
  )
}
