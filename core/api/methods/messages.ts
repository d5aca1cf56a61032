import { z } from 'zod'
import type { Message } from '../types.ts'
import { id, method, text } from './define.ts'

const conversation = id

export const messageMethods = {
  'message.send': method<{ id: string }>()('Send a message; returns once it is on disk', {
    conversation,
    body: text.min(1, 'must not be empty'),
    replyTo: id.optional(),
  }),
  'message.list': method<Message[]>()('A page of the timeline, oldest first', {
    conversation,
    limit: z.number().int().min(1).max(10_000).default(50),
    /** The page ends just above this message. */
    before: id.optional(),
    /** The page starts just below this message. */
    after: id.optional(),
  }),
  'message.get': method<Message>()('One message', { conversation, message: id }),
  'message.search': method<(Message & { conversation: string })[]>()('Messages that hold all the words, newest first', {
    query: text,
    conversation: conversation.optional(),
    limit: z.number().int().min(1).max(10_000).default(100),
  }),
}
