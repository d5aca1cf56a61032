import { Hexagon } from 'lucide-react'
import type { ReactNode } from 'react'
import { api } from '../engine/connection.ts'
import { Form } from '../parts/controls.tsx'
import { strings } from '../strings.ts'

export function FirstRun(): ReactNode {
  return (
    <main className="centre">
      <Hexagon className="logo" size={64} />
      <h1>{strings.firstRun.title}</h1>
      <p>{strings.firstRun.about}</p>
      <Form submit={strings.firstRun.start} onSubmit={(field) => api.call('account.create', { name: field('name') })}>
        <label>
          {strings.firstRun.name}
          <input name="name" required maxLength={64} dir="auto" ref={(input) => input?.focus()} />
        </label>
      </Form>
    </main>
  )
}
