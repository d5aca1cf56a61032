import type { ReactNode } from 'react'
import type { Account, NetworkMode } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { useAction } from '../engine/hooks.ts'
import { Copyable, Failure, Form, Modal } from '../parts/controls.tsx'
import { strings } from '../strings.ts'

export function Settings({
  account,
  mode,
  onClose,
}: {
  account: Account
  mode?: NetworkMode
  onClose(): void
}): ReactNode {
  const action = useAction()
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
      <label>
        {strings.settings.network}
        <select
          value={mode === 'internet' ? 'lan' : mode}
          onChange={({ target: { value } }) =>
            action.run(() => api.call('network.set', { mode: value as NetworkMode }))
          }
        >
          {Object.entries(strings.settings.modes).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <Failure of={action} />
    </Modal>
  )
}
