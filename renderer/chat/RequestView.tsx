import type { ReactNode } from 'react'
import type { Request } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { useAction } from '../engine/hooks.ts'
import { Avatar } from '../parts/Avatar.tsx'
import { Failure } from '../parts/controls.tsx'
import { isolate, titleOf } from '../parts/names.ts'

export function RequestView({ request, onBack }: { request: Request; onBack(): void }): ReactNode {
  const action = useAction()
  const answer = (method: 'request.accept' | 'request.decline') => (): void =>
    action.run(() => api.call(method, { conversation: request.id }))
  return (
    <main className="centre">
      <Avatar id={request.id} name={request.title} picture={request.avatar} size={96} />
      <h2>
        <bdi>{titleOf(request)}</bdi>
      </h2>
      {request.description && <p dir="auto">{request.description}</p>}
      <p>
        {isolate(request.fromName)} (#{request.from.slice(0, 6)}) invites you. If you accept, you see the whole history.
        If you decline, they are not told.
      </p>
      <div className="line">
        <button type="button" onClick={onBack}>
          Later
        </button>
        <button type="button" disabled={action.busy} onClick={answer('request.decline')}>
          Decline
        </button>
        <button type="button" className="primary" disabled={action.busy} onClick={answer('request.accept')}>
          Accept
        </button>
      </div>
      <Failure of={action} />
    </main>
  )
}
