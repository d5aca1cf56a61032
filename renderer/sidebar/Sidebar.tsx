import { Link, Plus, Radio, Settings as SettingsIcon, WifiOff } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Account, Conversation, Request } from '../../core/api/types.ts'
import { describeChange, describeRemoval, describeVoid } from '../../core/api/wording.ts'
import { api } from '../engine/connection.ts'
import { useQuery } from '../engine/hooks.ts'
import { ProfileDialog } from '../group/ProfileDialog.tsx'
import { Avatar } from '../parts/Avatar.tsx'
import { Form, IconButton, Modal } from '../parts/controls.tsx'
import { isolate, namer, titleOf } from '../parts/names.ts'
import { Settings } from './Settings.tsx'

function preview({ syncing, removed, last }: Conversation, self: string): string {
  if (syncing) return 'Syncing…'
  if (removed) return describeRemoval(removed)
  if (!last) return ''
  if (last.void) return describeVoid(last)
  const name = namer([])
  return (
    describeChange(last, name) ??
    `${last.author === self ? 'You' : name(last.author, last.authorName)}: ${isolate(last.body?.slice(0, 200).replaceAll('\n', ' ') ?? '')}`
  )
}

function when(time: number): string {
  const today = new Date(time).toDateString() === new Date().toDateString()
  return new Date(time).toLocaleString(undefined, today ? { timeStyle: 'short' } : { month: 'short', day: 'numeric' })
}

type RowProps = {
  item: Conversation | Request
  text: string
  time?: number
  badge?: ReactNode
  selected?: string
  select(id: string): void
}

function Row({ item, text, time, badge, selected, select }: RowProps): ReactNode {
  return (
    <button type="button" className="row" aria-current={item.id === selected} onClick={() => select(item.id)}>
      <Avatar id={item.id} name={item.title} picture={item.avatar} size={44} />
      <span className="grow">
        <span className="line">
          <bdi className="grow strong">{titleOf(item)}</bdi>
          {time !== undefined && <small>{when(time)}</small>}
        </span>
        <span className="line">
          <span className="grow muted">{text}</span>
          {badge}
        </span>
      </span>
    </button>
  )
}

type Props = {
  account: Account
  conversations: Conversation[]
  requests: Request[]
  selected?: string
  select(id: string): void
}

export function Sidebar({ account, conversations, requests, ...selection }: Props): ReactNode {
  const { data: nearby = [] } = useQuery('peer.nearby', {}, ['network'])
  const { data: network } = useQuery('network.status', {}, ['network'])
  const [dialog, setDialog] = useState<'new' | 'join' | 'settings'>()
  const close = (): void => setDialog(undefined)
  const name = namer(nearby)
  return (
    <nav className="sidebar" aria-label="Conversations">
      <header>
        <Avatar id={account.id} name={account.name} size={32} />
        <bdi className="grow strong">{account.name}</bdi>
        <IconButton icon={SettingsIcon} label="Card and settings" onClick={() => setDialog('settings')} />
        <button type="button" className="primary" onClick={() => setDialog('new')}>
          <Plus size={16} /> New group
        </button>
      </header>
      <div className="scroll">
        {requests.length > 0 && (
          <section aria-label="Requests">
            <h3>Requests</h3>
            {requests.map((request) => (
              <Row
                key={request.id}
                item={request}
                text={`${name(request.from, request.fromName)} invites you`}
                badge={<span className="badge">New</span>}
                {...selection}
              />
            ))}
            {conversations.length > 0 && <h3>Conversations</h3>}
          </section>
        )}
        {conversations.map((conversation) => (
          <Row
            key={conversation.id}
            item={conversation}
            text={preview(conversation, account.id)}
            time={conversation.last?.time}
            badge={
              conversation.unread > 0 && (
                <span className="badge" title="Unread">
                  {conversation.unread}
                </span>
              )
            }
            {...selection}
          />
        ))}
      </div>
      <button type="button" className="row muted" onClick={() => setDialog('join')}>
        <Link size={16} /> Join with a link
      </button>
      <section className="nearby" aria-label="Nearby">
        <h3>{network?.mode === 'off' ? <WifiOff size={14} /> : <Radio size={14} />} Nearby</h3>
        {nearby.map((person) => (
          <p key={person.id} className="line">
            <Avatar {...person} size={24} />
            <span className="grow">{name(person.id)}</span>
          </p>
        ))}
        {nearby.length === 0 && (
          <p className="muted">
            {network?.mode === 'off'
              ? 'The network is off. Turn it on in the settings.'
              : 'Nobody yet. People who open Waggle on this network appear here.'}
          </p>
        )}
      </section>
      {dialog === 'new' && <ProfileDialog onClose={close} onCreated={selection.select} />}
      {dialog === 'join' && (
        <Modal title="Join a group" onClose={close}>
          <Form
            submit="Join"
            onSubmit={(field) =>
              api
                .call('conversation.join', { link: field('link') })
                .then(({ id }) => selection.select(id))
                .then(close)
            }
          >
            <label>
              Link
              <textarea name="link" className="code" required rows={4} placeholder="waggle:join/…" />
            </label>
          </Form>
        </Modal>
      )}
      {dialog === 'settings' && <Settings account={account} mode={network?.mode} onClose={close} />}
    </nav>
  )
}
