import type { ReactNode } from 'react'
import type { Account } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'

import { Copyable, Form, Modal } from '../parts/controls.tsx'
import { strings } from '../strings.ts'

export function Settings({ account, onClose }: { account: Account; onClose(): void }): ReactNode {
  return (
    <Modal title={strings.settings.title} onClose={onClose}>
      <Copyable
        button={strings.settings.copyCard}
        label={strings.settings.card}
        text={account.card}
        hint={strings.settings.cardHint}
      />
      <Form
        submit={strings.settings.connect}
        onSubmit={(field) => api.call('peer.connect', { card: field('card') }).then(onClose)}
      >
        <label>
          {strings.settings.otherCard}
          <input name="card" required placeholder={strings.common.cardExample} />
        </label>
      </Form>
    </Modal>
  )
}
