import type { Emit } from '../notices.ts'
import type { Services } from '../services.ts'

/** Turns what happens to conversations into the API's events. */
export function announceConversations({ conversations, network }: Services, emit: Emit): void {
  conversations.changed.on(({ id }) => emit({ name: 'conversation', params: { conversation: id } }))

  conversations.grew.on(({ id: conversation, timeline, left, state }, { commits, revised, before }) => {
    if (!left) {
      const live = new Set<string>(commits.flatMap(({ origin, id }) => (origin === 'bulk' ? [] : [id])))
      if (live.size > 0)
        for (const message of timeline.arrived(commits[0]?.seq ?? 0, commits.at(-1)?.seq ?? 0))
          if (live.has(message.id)) emit({ name: 'message', params: { conversation, message } })
      // A change of members can also change the names on lines that are already listed.
      if (live.size < commits.length || revised.size > 0 || state !== before)
        emit({ name: 'timeline', params: { conversation } })
    }
    emit({ name: 'conversation', params: { conversation } })
  })

  network.changed.on(() => emit({ name: 'network', params: {} }))
}
