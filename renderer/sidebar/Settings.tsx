import type { ReactNode } from 'react'
import type { Account, NetworkMode } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { useAction } from '../engine/hooks.ts'
import { Copyable, Failure, Form, Modal } from '../parts/controls.tsx'

const MODES: Partial<Record<NetworkMode, string>> = {
  lan: 'The local network',
  loopback: 'This computer only',
  off: 'Off',
}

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
    <Modal title="Card and settings" onClose={onClose}>
      <Copyable
        what="card"
        label="Your card"
        text={account.card}
        hint="Give it to someone who does not see you nearby, so that they can invite you."
      />
      <Form submit="Connect" onSubmit={(field) => api.call('peer.connect', { card: field('card') }).then(onClose)}>
        <label>
          Someone else’s card
          <input name="card" required placeholder="waggle:…" />
        </label>
      </Form>
      <label>
        Network
        <select
          value={mode === 'internet' ? 'lan' : mode}
          onChange={({ target: { value } }) =>
            action.run(() => api.call('network.set', { mode: value as NetworkMode }))
          }
        >
          {Object.entries(MODES).map(([value, label]) => (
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
