import { type ReactNode, useState } from 'react'
import type { Account, NetworkMode } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { useAction } from '../engine/hooks.ts'
import { Failure, Form, Modal } from '../parts/controls.tsx'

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
  const [copied, setCopied] = useState(false)
  const copy = (): void => action.run(() => navigator.clipboard.writeText(account.card).then(() => setCopied(true)))
  return (
    <Modal title="Card and settings" onClose={onClose}>
      <label>
        Your card
        <textarea className="code" readOnly rows={3} value={account.card} onFocus={({ target }) => target.select()} />
      </label>
      <p className="muted">Give it to someone who does not see you nearby, so that they can invite you.</p>
      <button type="button" onClick={copy}>
        {copied ? 'Copied' : 'Copy card'}
      </button>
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
