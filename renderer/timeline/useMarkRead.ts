import { useEffect } from 'react'
import type { Conversation } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'

/** Marks as read what is down to the last line on screen, while the window can be seen. */
export function useMarkRead({ id, unread }: Conversation, lastSeen?: string): void {
  useEffect(() => {
    const markRead = (): void => {
      // If it fails the messages stay unread, which the badge shows.
      if (lastSeen && unread > 0 && !document.hidden)
        api.call('conversation.markRead', { conversation: id, message: lastSeen }).catch(() => {})
    }
    markRead()
    document.addEventListener('visibilitychange', markRead)
    return () => document.removeEventListener('visibilitychange', markRead)
  }, [id, lastSeen, unread])
}
