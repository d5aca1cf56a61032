import type { ReactNode } from 'react'
import { api } from '../engine/connection.ts'
import { Form, Modal } from '../parts/controls.tsx'
import { strings } from '../strings.ts'

export function JoinDialog({ onJoined, onClose }: { onJoined(id: string): void; onClose(): void }): ReactNode {
  const join = async (link: string): Promise<void> => {
    onJoined((await api.call('conversation.join', { link })).id)
    onClose()
  }
  return (
    <Modal title={strings.links.joinTitle} onClose={onClose}>
      <Form submit={strings.links.join} onSubmit={(field) => join(field('link'))}>
        <label>
          {strings.links.label}
          <textarea name="link" className="code" required rows={4} placeholder={strings.links.example} />
        </label>
      </Form>
    </Modal>
  )
}
