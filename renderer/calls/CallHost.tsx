import type { ReactNode } from 'react'
import { api } from '../engine/connection.ts'
import { useAction } from '../engine/hooks.ts'
import { devicesIn, type Group } from '../group/group.ts'
import { Failure, Options } from '../parts/controls.tsx'
import { strings } from '../strings.ts'

export function CallHost(group: Group): ReactNode {
  const { id: conversation, callHost = '' } = group.conversation
  const action = useAction()
  return (
    <label>
      {strings.calls.host}
      <select
        value={callHost}
        onChange={({ target }) =>
          action.run(() => api.call('conversation.update', { conversation, callHost: target.value }))
        }
      >
        <Options of={{ '': strings.calls.caller, ...devicesIn(group) }} />
      </select>
      <Failure of={action} />
    </label>
  )
}
