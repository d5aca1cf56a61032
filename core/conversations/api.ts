import { TYPES } from '../../hooks/payload.ts'
import { WaggleError } from '../api/errors.ts'
import type { conversationMethods } from '../api/methods/conversations.ts'
import type { Handlers } from '../api/methods/index.ts'
import type { messageMethods } from '../api/methods/messages.ts'
import type { Conversation as Description } from '../api/types.ts'
import { KEYS_PER_CONVERSATION } from '../history/database.ts'
import { inTimelineOrder } from '../history/stage.ts'
import { matchAll } from '../history/words.ts'
import type { Services } from '../services.ts'
import { type Conversation, draft } from './conversation.ts'
import { describe } from './describe.ts'
import { NO_PROFILE, type Profile, writeProfile } from './profile.ts'

const withChanges = (profile: Profile, changes: Partial<Profile>): Profile => ({
  title: changes.title ?? profile.title,
  description: changes.description ?? profile.description,
  avatar: changes.avatar ?? profile.avatar,
})

export function conversationApi({ conversations, identity, network }: Services): Handlers<typeof conversationMethods> {
  const described = (conversation: Conversation): Description => describe(conversation, identity, network.peers())

  return {
    async 'conversation.create'({ mode, who, ...profile }) {
      if ((mode === 'one-to-one') !== (who !== undefined))
        throw new WaggleError('invalid-params', 'Give "who" for a one-to-one conversation, and for no other kind.')
      // Checked first, so that a profile that is refused leaves no conversation behind.
      const vcard = writeProfile(withChanges(NO_PROFILE, profile))
      const conversation = await conversations.create(mode, who === undefined ? undefined : network.meet(who))
      if (Object.values(profile).some(Boolean))
        await conversation.history.add((stage) => stage.write(draft({ type: TYPES.profile }, vcard), identity))
      return described(conversation)
    },

    'conversation.list': () =>
      conversations
        .all()
        .filter(({ left }) => !left)
        .map(described)
        .sort(
          (a, b) => Math.min(b.last?.time ?? Date.now(), Date.now()) - Math.min(a.last?.time ?? Date.now(), Date.now()),
        ),

    'conversation.info': ({ conversation }) => described(conversations.get(conversation)),

    async 'conversation.update'({ conversation: id, ...changes }) {
      const conversation = conversations.writable(id)
      await conversation.history.add((stage) => {
        const now = conversation.profileIn(
          stage.state,
          (blob) => stage.objects.get(blob) ?? conversation.repository.read(blob),
        )
        return stage.write(draft({ type: TYPES.profile }, writeProfile(withChanges(now, changes))), identity)
      })
      return described(conversation)
    },

    async 'conversation.markRead'({ conversation: id, message }) {
      const conversation = conversations.get(id)
      const { timeline, note, history } = conversation
      const node = timeline.node(message)
      const previous = note.read && history.table.find(note.read)
      if (!previous || inTimelineOrder(previous, node) < 0) note.read = node.id
      if (timeline.markRead(node)) await conversations.noteChanged(conversation)
    },
  }
}

export function messageApi({ conversations }: Services): Handlers<typeof messageMethods> {
  return {
    async 'message.send'({ conversation: id, body, replyTo }) {
      const conversation = conversations.writable(id)
      const answered = replyTo === undefined ? undefined : conversation.timeline.get(replyTo).id
      return { id: (await conversation.write({ type: TYPES.text, body, 'reply-to': answered })).id }
    },

    'message.list': ({ conversation, ...page }) => conversations.get(conversation).timeline.list(page),

    'message.get': ({ conversation, message }) => conversations.get(conversation).timeline.get(message),

    'message.search'({ query, conversation: id, limit }) {
      const searched = id === undefined ? conversations.all().filter(({ left }) => !left) : [conversations.get(id)]
      const byNumber = new Map(searched.map((conversation) => [conversation.history.table.n, conversation]))
      const match = matchAll(query)
      if (!match) return []
      const hits = conversations.database.all<{ key: number; conversation: number }>(
        `SELECT key, conversation FROM words CROSS JOIN commits ON key = words.rowid
         WHERE words MATCH ? AND conversation IN (SELECT value FROM json_each(?)) ORDER BY ord DESC LIMIT ?`,
        ...[match, JSON.stringify([...byNumber.keys()]), limit],
      )
      return hits.flatMap(({ key, conversation: n }) => {
        const { id: conversation, timeline } = byNumber.get(n) as Conversation
        const seq = key % KEYS_PER_CONVERSATION
        return timeline.arrived(seq, seq).map((message) => ({ ...message, conversation }))
      })
    },
  }
}
