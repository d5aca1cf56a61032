import type { ReactNode } from 'react'

import { api } from '../engine/connection.ts'
import { Form, Modal } from '../parts/controls.tsx'
import { strings } from '../strings.ts'
import { type Group, governs } from './group.ts'

export function LeaveDialog({ conversation, members, name, onClose }: Group & { onClose(): void }): ReactNode {
  const isLastAdmin = governs(conversation) && members.filter(({ role }) => role === 'admin').length === 1
  const heirs = isLastAdmin ? members.filter(({ role }) => role === 'member') : []
  const leave = async (field: (name: string) => string): Promise<void> => {
    const successor = field('successor') || undefined
    await api.call('conversation.leave', { conversation: conversation.id, successor, force: heirs.length > 0 })
  }
  return (
    <Modal title={strings.leave.title} onClose={onClose}>
      <Form submit={strings.leave.submit} danger onSubmit={leave}>
        <p>{strings.leave.effect}</p>
        {heirs.length > 0 && (
          <label>
            {strings.leave.successor}
            <select name="successor">
              {heirs.map(({ id }) => (
                <option key={id} value={id}>
                  {name(id)}
                </option>
              ))}
              <option value="">{strings.leave.nobody}</option>
            </select>
          </label>
        )}
      </Form>
    </Modal>
  )
}
