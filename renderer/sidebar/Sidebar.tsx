import { Link, Plus, Radio, Settings as SettingsIcon, WifiOff } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Account, Conversation, Request } from '../../core/api/types.ts'
import { useQuery } from '../engine/hooks.ts'
import { ProfileDialog } from '../group/ProfileDialog.tsx'
import { NetworkDialog } from '../network/NetworkDialog.tsx'
import { Avatar } from '../parts/Avatar.tsx'
import { IconButton } from '../parts/controls.tsx'
import { briefly } from '../parts/dates.ts'
import { isolate, namer, titleOf } from '../parts/names.ts'
import { describeChange, describeVoid } from '../parts/sentences.ts'
import { strings } from '../strings.ts'
import { JoinDialog } from './JoinDialog.tsx'
import { Settings } from './Settings.tsx'

function preview({ syncing, removed, last }: Conversation, self: string): string {
  if (syncing) return strings.common.syncing
  if (removed) return strings.removed.kinds[removed.kind]
  if (!last) return ''
  if (last.void) return describeVoid(last)
  const name = namer([])
  const who = last.author === self ? strings.sidebar.you : name(last.author, last.authorName)
  const text = isolate(last.body?.slice(0, 200).replaceAll('\n', ' ') ?? '')
  return describeChange(last, name) ?? strings.sidebar.preview(who, text)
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
          {time !== undefined && <small>{briefly(time)}</small>}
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
  const [dialog, setDialog] = useState<'new' | 'join' | 'settings' | 'network'>()
  const close = (): void => setDialog(undefined)
  const name = namer(nearby)
  return (
    <nav className="sidebar" aria-label={strings.sidebar.conversations}>
      <header>
        <Avatar id={account.id} name={account.name} size={32} />
        <bdi className="grow strong">{account.name}</bdi>
        <IconButton icon={SettingsIcon} label={strings.settings.title} onClick={() => setDialog('settings')} />
        <button type="button" className="primary" onClick={() => setDialog('new')}>
          <Plus size={16} /> {strings.profile.new}
        </button>
      </header>
      <div className="scroll">
        {requests.length > 0 && (
          <section aria-label={strings.sidebar.requests}>
            <h3>{strings.sidebar.requests}</h3>
            {requests.map((request) => (
              <Row
                key={request.id}
                item={request}
                text={strings.sidebar.invitesYou(name(request.from, request.fromName))}
                badge={<span className="badge">{strings.sidebar.new}</span>}
                {...selection}
              />
            ))}
            {conversations.length > 0 && <h3>{strings.sidebar.conversations}</h3>}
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
                <span className="badge" title={strings.sidebar.unread}>
                  {conversation.unread}
                </span>
              )
            }
            {...selection}
          />
        ))}
      </div>
      <button type="button" className="row muted" onClick={() => setDialog('join')}>
        <Link size={16} /> {strings.links.open}
      </button>
      <section className="nearby" aria-label={strings.sidebar.nearby}>
        <h3>
          {network?.mode === 'off' ? <WifiOff size={14} /> : <Radio size={14} />} {strings.sidebar.nearby}
        </h3>
        {nearby.map((person) => (
          <p key={person.id} className="line">
            <Avatar {...person} size={24} />
            <span className="grow">{name(person.id)}</span>
          </p>
        ))}
        {nearby.length === 0 && (
          <p className="muted">{network?.mode === 'off' ? strings.sidebar.networkOff : strings.sidebar.nobodyNearby}</p>
        )}
      </section>
      <button type="button" className="row muted" onClick={() => setDialog('network')}>
        <span className="dot" data-on={Boolean(network?.peers.length)} />
        {strings.network.summary(network?.peers.length ?? 0)}
      </button>
      {dialog === 'new' && <ProfileDialog onClose={close} onCreated={selection.select} />}
      {dialog === 'join' && <JoinDialog onJoined={selection.select} onClose={close} />}
      {dialog === 'settings' && <Settings account={account} onClose={close} />}
      {dialog === 'network' && <NetworkDialog onClose={close} />}
    </nav>
  )
}
