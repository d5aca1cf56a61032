import type { Conversation } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import type { Action } from '../engine/hooks.ts'
import type { Item } from '../parts/Menu.tsx'
import { strings } from '../strings.ts'

export const preferenceItems = (conversation: Conversation, run: Action['run']): Item[] =>
  (['pinned', 'muted', 'archived'] as const).map((name) => ({
    label: strings.chat.preferences[name][conversation[name] ? 'undo' : 'set'],
    run: () =>
      run(() => api.call('conversation.prefer', { conversation: conversation.id, [name]: !conversation[name] })),
  }))
