import type { ReactNode } from 'react'
import type { Conversation } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { download } from '../engine/files.ts'
import { Form, Modal, Options } from '../parts/controls.tsx'
import { titleOf } from '../parts/names.ts'
import { strings } from '../strings.ts'

export function ExportDialog({ conversation, onClose }: { conversation: Conversation; onClose(): void }): ReactNode {
  const save = (format: keyof typeof strings.export.formats): Promise<void> =>
    download(`${titleOf(conversation)}.${format}`, (path) =>
      api.call('conversation.export', { conversation: conversation.id, format, path }),
    ).then(onClose)
  return (
    <Modal title={strings.export.title} onClose={onClose}>
      <Form submit={strings.export.submit} onSubmit={(field) => save(field('format') as 'json')}>
        <label>
          {strings.export.format}
          <select name="format">
            <Options of={strings.export.formats} />
          </select>
        </label>
        <p className="muted">{strings.export.warning}</p>
      </Form>
    </Modal>
  )
}
