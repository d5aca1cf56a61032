import { ArrowLeft, UserPlus, Users } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { Account, Conversation, Removal } from '../../core/api/types.ts'
import { describeRemoval, type Namer } from '../../core/api/wording.ts'
import { useQuery } from '../engine/hooks.ts'
import { Details } from '../group/Details.tsx'
import { InviteDialog } from '../group/InviteDialog.tsx'
import { Motions } from '../group/Motions.tsx'
import { Avatar } from '../parts/Avatar.tsx'
import { IconButton } from '../parts/controls.tsx'
import { count, namer, titleOf } from '../parts/names.ts'
import { Composer } from './Composer.tsx'
import { Timeline } from './Timeline.tsx'

function status({ syncing, removed, memberCount, online, progress }: Conversation): string {
  if (syncing) return 'Syncing…'
  if (removed) return 'Read only'
  if (progress) return `Catching up: ${progress.received} of ${progress.total}`
  if (memberCount === 1) return 'Only you so far'
  return `${count(memberCount, 'member')} · ${online.length > 0 ? `${count(online.length, 'other')} online` : 'nobody else is online'}`
}

function Syncing({ conversation: { progress, online } }: { conversation: Conversation }): ReactNode {
  return (
    <div className="centre" role="status">
      <h2>Fetching the history</h2>
      <progress aria-label="History fetched" value={progress?.received} max={progress?.total} />
      {progress && (
        <p>
          {progress.received.toLocaleString()} of {progress.total.toLocaleString()} checked
        </p>
      )}
      <p>
        {online.length > 0
          ? 'Each message is checked before it is shown.'
          : 'Waiting for whoever invited you to come online. This goes on by itself.'}
      </p>
    </div>
  )
}

function Removed({ removal, name }: { removal: Removal; name: Namer }): ReactNode {
  return (
    <footer className="removed" role="status">
      <h2>{describeRemoval(removal)}</h2>
      <p className="muted">
        {removal.by && `Signed by ${name(removal.by)}. `}
        {!removal.proven && 'Another member reported this. '}
        You keep what you already have, and get nothing new. If you are let back in, the conversation goes on by itself.
      </p>
    </footer>
  )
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
  const [details, setDetails] = useState(false)
  const [inviting, setInviting] = useState(false)
  const mayInvite = !removed && !syncing && mode !== 'one-to-one' && (mode !== 'admin-invites-only' || role === 'admin')
  const group = { account, conversation, members: members ?? [], name }
  return (
    <main className="chat">
      <div className="column">
        <header>
          <span className="narrow-only">
            <IconButton icon={ArrowLeft} label="Back" onClick={onBack} />
          </span>
          <Avatar id={id} name={conversation.title} picture={conversation.avatar} size={36} />
          <div className="grow">
            <h1 className="grow">
              <bdi>{titleOf(conversation)}</bdi>
            </h1>
            <small>{status(conversation)}</small>
          </div>
          {mayInvite && <IconButton icon={UserPlus} label="Invite" onClick={() => setInviting(true)} />}
          <IconButton icon={Users} label="Members" onClick={() => setDetails(!details)} />
        </header>
        {syncing ? (
          <Syncing conversation={conversation} />
        ) : (
          <>
            {!removed && <Motions {...group} />}
            <Timeline conversation={conversation} self={account.id} name={name} />
            {removed ? <Removed removal={removed} name={name} /> : <Composer conversation={id} />}
          </>
        )}
      </div>
      {details && <Details {...group} onClose={() => setDetails(false)} />}
      {inviting && <InviteDialog {...group} onClose={() => setInviting(false)} />}
    </main>
  )
}
