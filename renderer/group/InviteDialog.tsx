import type { ReactNode } from 'react'
import { api } from '../engine/connection.ts'
import { useAction, useQuery } from '../engine/hooks.ts'
import { Avatar } from '../parts/Avatar.tsx'
import { Failure, Form, Modal } from '../parts/controls.tsx'
import { namer } from '../parts/names.ts'
import type { Group } from './group.ts'
import { NewLink } from './Links.tsx'

export function InviteDialog({ conversation, members, onClose }: Group & { onClose(): void }): ReactNode {
  const { data: nearby = [] } = useQuery('peer.nearby', {}, ['network'])
  const action = useAction()
  const name = namer(nearby)
  const others = nearby.filter(({ id }) => !members.some((member) => member.id === id))
  const invite = (who: string): Promise<void> =>
    api.call('conversation.invite', { conversation: conversation.id, who }).then(onClose)
  return (
    <Modal title="Invite someone" onClose={onClose}>
      <p className="muted">Whoever you invite can read the whole history.</p>
      <h3>Nearby</h3>
      {others.map((person) => (
        <div key={person.id} className="line">
          <Avatar {...person} size={32} />
          <span className="grow">{name(person.id)}</span>
          <button
            type="button"
            aria-label={`Invite ${person.name}`}
            onClick={() => action.run(() => invite(person.id))}
          >
            Invite
          </button>
        </div>
      ))}
      {others.length === 0 && <p className="muted">Nobody else is nearby. Ask for their card instead.</p>}
      <Failure of={action} />
      <Form submit="Send invitation" onSubmit={(field) => invite(field('who'))}>
        <label>
          Their card or id
          <input name="who" required placeholder="waggle:…" />
        </label>
      </Form>
      <NewLink conversation={conversation} />
    </Modal>
  )
}
