import { Link, Radio, Settings as SettingsIcon, SquarePen, UsersRound, WifiOff } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Account, Conversation, Request } from '../../core/api/types.ts'
import { ContactsDialog } from '../contacts/ContactsDialog.tsx'
import { useQuery } from '../engine/hooks.ts'
import { ProfileDialog } from '../group/ProfileDialog.tsx'
import { Avatar } from '../parts/Avatar.tsx'
import { IconButton } from '../parts/controls.tsx'
import { briefly } from '../parts/dates.ts'
import { isolate, namer, titleOf } from '../parts/names.ts'
import { describeChange, describeVoid } from '../parts/sentences.ts'
import { Settings } from '../settings/Settings.tsx'
import { strings } from '../strings.ts'
import { JoinDialog } from './JoinDialog.tsx'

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
      <Avatar
        id={('contact' in item && item.contact?.id) || item.id}
        name={item.title}
        picture={item.avatar}
        size={44}
      />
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
  const [dialog, setDialog] = useState<'new' | 'join' | 'chat' | 'profile' | 'network'>()
  const close = (): void => setDialog(undefined)
  const name = namer(nearby)
  return (
    <nav className="sidebar" aria-label={strings.sidebar.conversations}>
      <header>
        <Avatar id={account.id} name={account.name} picture={account.avatar} size={32} />
        <bdi className="grow strong">{account.name}</bdi>
        <IconButton icon={SettingsIcon} label={strings.settings.title} onClick={() => setDialog('profile')} />
        <IconButton icon={UsersRound} label={strings.profile.new} onClick={() => setDialog('new')} />
        <IconButton icon={SquarePen} label={strings.contacts.newChat} onClick={() => setDialog('chat')} />
      </header>
      <div className="scroll">
        {requests.length > 0 && (
          <section aria-label={strings.sidebar.requests}>
            <h3>{strings.sidebar.requests}</h3>
            {requests.map((request) => (
              <Row
                key={request.id}
                item={request}
                text={strings.sidebar[request.mode === 'one-to-one' ? 'wantsToChat' : 'invitesYou'](
                  name(request.from, request.fromName),
                )}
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
      {(dialog === 'profile' || dialog === 'network') && <Settings account={account} page={dialog} onClose={close} />}
      {dialog === 'chat' && <ContactsDialog account={account} onOpen={selection.select} onClose={close} />}
    </nav>
  )
}
