import type { ReactNode } from 'react'
import type { Conversation } from '../../core/api/types.ts'
import { strings } from '../strings.ts'

export function Syncing({ conversation: { progress, online } }: { conversation: Conversation }): ReactNode {
  return (
    <div className="centre" role="status">
      <h2>{strings.syncing.title}</h2>
      <progress aria-label={strings.syncing.bar} value={progress?.received} max={progress?.total} />
      {progress && <p>{strings.syncing.checked(progress.received, progress.total)}</p>}
      <p>{online.length > 0 ? strings.syncing.checking : strings.syncing.waiting}</p>
    </div>
  )
}
