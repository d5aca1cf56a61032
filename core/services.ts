import type { z } from 'zod'
import type { Conversations } from './conversations/conversations.ts'
import type { Identity } from './identity/identity.ts'
import type { People } from './identity/people.ts'
import type { Network, networkSettings } from './network/network.ts'
import type { Notices } from './notices.ts'
import type { Document } from './store/document.ts'
import type { Home } from './store/home.ts'
import type { Sync } from './sync/sync.ts'

/** The parts that features build on. They exist once the home has an account. */
export type Services = {
  home: Home
  settings: Document<z.infer<typeof networkSettings>>
  identity: Identity
  people: People
  notices: Notices
  conversations: Conversations
  network: Network
  sync: Sync
  /** For failures of work that no call is waiting for. */
  onError(error: unknown): void
}
