import type { Conversation } from '../../core/api/types.ts'
import type { Mentioned } from './useMentions.ts'

export type Draft = { text: string; mentioned: Mentioned; replyTo?: string }
export const NO_DRAFT: Draft = { text: '', mentioned: {} }

type Chat = Pick<Conversation, 'id' | 'contact'>
/** A one-to-one chat's id can change, and its person does not. */
const key = ({ id, contact }: Chat): string => `draft ${contact?.id ?? id}`

export function draftOf(chat: Chat): Draft {
  try {
    return { ...NO_DRAFT, ...JSON.parse(localStorage.getItem(key(chat)) ?? '{}') }
  } catch {
    return NO_DRAFT
  }
}

export function keepDraft(chat: Chat, draft: Draft): void {
  if (draft.text || draft.replyTo) localStorage.setItem(key(chat), JSON.stringify(draft))
  else localStorage.removeItem(key(chat))
}

/** A draft does not outlive its conversation. */
export function forgetDraftsExcept(chats: readonly Chat[]): void {
  const kept = new Set(chats.map(key))
  for (const name of Object.keys(localStorage))
    if (name.startsWith('draft ') && !kept.has(name)) localStorage.removeItem(name)
}
