import { ArrowLeft, BadgeCheck, Info, UserPlus, Users } from 'lucide-react'
import { type ReactNode, useMemo, useRef, useState } from 'react'
import type { Account, Conversation } from '../../core/api/types.ts'
import { useQuery } from '../engine/hooks.ts'
import { Details } from '../group/Details.tsx'
import { InviteDialog } from '../group/InviteDialog.tsx'
import { Motions } from '../group/Motions.tsx'
import { Avatar } from '../parts/Avatar.tsx'
import { IconButton } from '../parts/controls.tsx'
import { namer, titleOf } from '../parts/names.ts'
import { strings } from '../strings.ts'
import { Timeline, type TimelineHandle } from '../timeline/Timeline.tsx'
import { Composer } from './Composer.tsx'
import { AddAgain, Removed } from './Removed.tsx'
import { Syncing } from './Syncing.tsx'

function status({ syncing, removed, memberCount, online, relayed, large, progress, contact }: Conversation): string {
  if (syncing) return strings.common.syncing
  if (removed) return strings.chat.readOnly
  if (progress) return strings.chat.catchingUp(progress.received, progress.total)
  if (contact) return strings.contacts.status(contact, online.length > 0, relayed.length > 0)
  if (memberCount === 1) return strings.chat.alone
  if (large && online.length > 0) return strings.chat.neighbours(memberCount, online.length)
  return strings.chat.presence(memberCount, online.length, relayed.length)
}

export function Chat({
  account,
  conversation,
  onBack,
}: {
  account: Account
  conversation: Conversation
  onBack(): void
}): ReactNode {
  const { id, mode, role, removed, syncing } = conversation
  const { data: members } = useQuery('conversation.members', { conversation: id }, ['conversation', 'network'])
  const name = useMemo(() => namer(members ?? []), [members])
  const timeline = useRef<TimelineHandle>(null)
  const [details, setDetails] = useState(false)
  const [inviting, setInviting] = useState(false)
  const mayInvite = !removed && !syncing && mode !== 'one-to-one' && (mode !== 'admin-invites-only' || role === 'admin')
  const group = { account, conversation, members: members ?? [], name }
  return (
    <main className="chat">
      <div className="column">
        <header>
          <span className="narrow-only">
            <IconButton icon={ArrowLeft} label={strings.common.back} onClick={onBack} />
          </span>
          <Avatar
            id={conversation.contact?.id ?? id}
            name={conversation.title}
            picture={conversation.avatar}
            size={36}
          />
          <div className="grow">
            <h1 className="grow">
              <bdi>{titleOf(conversation)}</bdi>{' '}
              {conversation.contact?.verified && (
                <BadgeCheck size={15} role="img" aria-label={strings.contacts.verified} />
              )}
            </h1>
            <small>{status(conversation)}</small>
          </div>
          {mayInvite && <IconButton icon={UserPlus} label={strings.chat.invite} onClick={() => setInviting(true)} />}
          <IconButton
            icon={conversation.contact ? Info : Users}
            label={conversation.contact ? strings.details.title : strings.chat.members}
            onClick={() => setDetails(!details)}
          />
        </header>
        {syncing ? (
          <Syncing conversation={conversation} />
        ) : (
          <>
            {!removed && <Motions {...group} />}
            <Timeline ref={timeline} conversation={conversation} self={account.id} name={name} />
            {removed ? (
              <Removed removal={removed} name={name} />
            ) : conversation.contact?.state === 'left' ? (
              <AddAgain who={conversation.contact.id} />
            ) : (
              <Composer
                conversation={conversation.contact?.id ?? id}
                to={id}
                onSend={() => timeline.current?.showLatest()}
              />
            )}
          </>
        )}
      </div>
      {details && <Details {...group} onClose={() => setDetails(false)} />}
      {inviting && <InviteDialog {...group} onClose={() => setInviting(false)} />}
    </main>
  )
}
