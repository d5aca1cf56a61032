import { Hexagon } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Account } from '../../core/api/types.ts'
import { Chat } from '../chat/Chat.tsx'
import { useQuery } from '../engine/hooks.ts'
import { RequestView } from '../requests/RequestView.tsx'
import { Sidebar } from '../sidebar/Sidebar.tsx'
import { strings } from '../strings.ts'

export function Home({ account }: { account: Account }): ReactNode {
  const { data: conversations = [] } = useQuery('conversation.list', {}, ['conversation', 'network'])
  const { data: requests = [] } = useQuery('request.list', {}, ['request', 'requests'])
  const [selected, select] = useState<string>()
  const conversation = conversations.find(({ parts }) => parts.includes(selected ?? ''))
  const request = requests.find(({ id }) => id === selected)
  const back = (): void => select(undefined)
  return (
    <div className="home" data-open={Boolean(conversation ?? request)}>
      <Sidebar {...{ account, conversations, requests, select }} selected={conversation?.id ?? selected} />
      {conversation && <Chat key={conversation.id} account={account} conversation={conversation} onBack={back} />}
      {!conversation && request && <RequestView key={request.id} request={request} onBack={back} />}
      {!conversation && !request && (
        <main className="centre">
          <Hexagon className="logo" size={56} />
          <h2>{conversations.length > 0 ? strings.home.pick : strings.home.first}</h2>
          <p>{strings.home.hint}</p>
        </main>
      )}
    </div>
  )
}
