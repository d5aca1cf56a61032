import { X } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { api } from '../engine/connection.ts'
import { Avatar } from '../parts/Avatar.tsx'
import { Form, IconButton, Modal } from '../parts/controls.tsx'
import { type Group, governs } from './group.ts'
import { OpenLinks } from './Links.tsx'
import { MemberRow } from './MemberRow.tsx'
import { ProfileDialog } from './ProfileDialog.tsx'

function LeaveDialog({ conversation, members, name, onClose }: Group & { onClose(): void }): ReactNode {
  const isLastAdmin = governs(conversation) && members.filter(({ role }) => role === 'admin').length === 1
  const heirs = isLastAdmin ? members.filter(({ role }) => role === 'member') : []
  const leave = async (field: (name: string) => string): Promise<void> => {
    const successor = field('successor') || undefined
    await api.call('conversation.leave', { conversation: conversation.id, successor, force: heirs.length > 0 })
    localStorage.removeItem(`draft ${conversation.id}`)
  }
  return (
    <Modal title="Leave this conversation?" onClose={onClose}>
      <Form submit="Leave" danger onSubmit={leave}>
        <p>Its history is erased from this device. The others keep theirs.</p>
        {heirs.length > 0 && (
          <label>
            You are the last admin. Who takes over?
            <select name="successor">
              {heirs.map(({ id }) => (
                <option key={id} value={id}>
                  {name(id)}
                </option>
              ))}
              <option value="">Nobody: no one can be removed or made admin any more</option>
            </select>
          </label>
        )}
      </Form>
    </Modal>
  )
}

export function Details({ onClose, ...group }: Group & { onClose(): void }): ReactNode {
  const { conversation, members } = group
  const [dialog, setDialog] = useState<'edit' | 'leave'>()
  const close = (): void => setDialog(undefined)
  return (
    <aside className="details" aria-label="Group details">
      <header>
        <h2 className="grow">Details</h2>
        <IconButton icon={X} label="Close details" onClick={onClose} />
      </header>
      <div className="scroll stack">
        <div className="centre">
          <Avatar id={conversation.id} name={conversation.title} picture={conversation.avatar} size={72} />
          {conversation.description && (
            <p className="body" dir="auto">
              {conversation.description}
            </p>
          )}
          {governs(conversation) && (
            <button type="button" onClick={() => setDialog('edit')}>
              Edit group
            </button>
          )}
        </div>
        <h3>People</h3>
        <ul>
          {members.map((member) => (
            <MemberRow key={member.id} member={member} group={group} />
          ))}
        </ul>
        <OpenLinks {...group} />
        {members.filter(({ role }) => role === 'admin').length === 2 && (
          <p className="muted">With two admins, neither can remove the other. Consider a third.</p>
        )}
        <button type="button" className="danger" onClick={() => setDialog('leave')}>
          Leave group
        </button>
        <details>
          <summary>Technical details</summary>
          <p className="code">
            Id: {conversation.id}
            <br />
            Repository: {conversation.repo}
          </p>
        </details>
      </div>
      {dialog === 'edit' && <ProfileDialog conversation={conversation} onClose={close} />}
      {dialog === 'leave' && <LeaveDialog {...group} onClose={close} />}
    </aside>
  )
}
