import { Hexagon, X } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Account } from '../core/api/types.ts'
import { Chat } from './chat/Chat.tsx'
import { RequestView } from './chat/RequestView.tsx'
import { api } from './engine/connection.ts'
import { useConnection, useQuery } from './engine/hooks.ts'
import { Failure, Form, IconButton } from './parts/controls.tsx'
import { Sidebar } from './sidebar/Sidebar.tsx'

function FirstRun(): ReactNode {
  return (
    <main className="centre">
      <Hexagon className="logo" size={64} />
      <h1>Welcome to Waggle</h1>
      <p>Chat with no server. Your conversations are kept by the people in them, and by nobody else.</p>
      <Form submit="Start" onSubmit={(field) => api.call('account.create', { name: field('name') })}>
        <label>
          Your name
          <input name="name" required maxLength={64} dir="auto" ref={(input) => input?.focus()} />
        </label>
      </Form>
    </main>
  )
}

function Home({ account }: { account: Account }): ReactNode {
  const { data: conversations = [] } = useQuery('conversation.list', {}, ['conversation', 'network'])
  const { data: requests = [] } = useQuery('request.list', {}, ['request', 'requests'])
  const [selected, select] = useState<string>()
  const conversation = conversations.find(({ id }) => id === selected)
  const request = requests.find(({ id }) => id === selected)
  const back = (): void => select(undefined)
  return (
    <div className="home" data-open={Boolean(conversation ?? request)}>
      <Sidebar {...{ account, conversations, requests, selected, select }} />
      {conversation && <Chat key={conversation.id} account={account} conversation={conversation} onBack={back} />}
      {!conversation && request && <RequestView key={request.id} request={request} onBack={back} />}
      {!conversation && !request && (
        <main className="centre">
          <Hexagon className="logo" size={56} />
          <h2>{conversations.length > 0 ? 'Pick a conversation' : 'Start your first group'}</h2>
          <p>
            Choose “New group”, then invite people who are nearby or whose card you have. Invitations to you appear in
            the list.
          </p>
        </main>
      )}
    </div>
  )
}

export function App(): ReactNode {
  const { data: account, error } = useQuery('account.info', {}, ['account', 'network'])
  const { data: notices = [] } = useQuery('notice.list', {}, ['notice'])
  const [dismissed, setDismissed] = useState<number[]>([])
  const closed = useConnection() === 'closed'
  const dismiss = (id: number, time: number): void => {
    setDismissed([...dismissed, id + time])
    api.call('notice.dismiss', { id }).catch(() => {})
  }
  return (
    <>
      {closed && (
        <p className="banner" role="alert">
          Waggle is not answering. Your drafts are safe. If this stays, start Waggle again and use the window that it
          opens.
        </p>
      )}
      {notices
        .filter(({ id, time }) => !dismissed.includes(id + time))
        .slice(-2)
        .map(({ id, time, message }) => (
          <p key={id} className="banner" role="alert">
            <span>{message}</span>
            <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id, time)} />
          </p>
        ))}
      {account && <Home account={account} />}
      {!account && (error?.code === 'no-account' ? <FirstRun /> : <Failure of={{ error: error?.message ?? '' }} />)}
    </>
  )
}
