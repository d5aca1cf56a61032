import type { Command } from 'commander'
import { apiCommand, UsageError } from '../context.ts'
import { conversationId, memberId } from '../lookup.ts'
import { named, short } from '../output.ts'

export function callCommands(program: Command): void {
  const call = program.command('call').description('see and end calls; sound and video are in the window')

  apiCommand(call, 'list [conversation]', 'list the calls that are going on', async (waggle, typed?: string) => {
    const calls = await waggle.call('call.list', { conversation: typed && (await conversationId(waggle, typed)) })
    const lines = calls.flatMap(({ uri, conversation, participants, ringing, hostOnline }) => [
      `In ${short(conversation)}${ringing ? ', ringing' : ''}: ${hostOnline ? participants.map(({ account, name }) => named(account, name)).join(', ') || 'nobody yet' : 'its host cannot be reached'}`,
      `  ${uri}`,
    ])
    return { value: calls, lines: lines.length > 0 ? lines : 'No call is going on.' }
  })

  const endings = { end: ['end a call for everyone', 'Ended.'], decline: ['stop it ringing', 'Declined.'] } as const
  for (const verb of ['end', 'decline'] as const)
    apiCommand(call, `${verb} <conversation-or-address>`, endings[verb][0], async (waggle, typed: string) => {
      const calls = /^[0-9a-f]{64}\//.test(typed)
        ? [{ uri: typed }]
        : await waggle.call('call.list', { conversation: await conversationId(waggle, typed) })
      const [only, another] = calls
      if (!only || another)
        throw new UsageError(
          only
            ? 'Several calls are going on there. Give the address from "waggle call list".'
            : 'No call is going on there.',
        )
      await waggle.call(`call.${verb}`, { uri: only.uri })
      return { value: { uri: only.uri }, lines: endings[verb][1] }
    })

  apiCommand(
    call,
    'host <conversation> [device]',
    'name the device that hosts its calls; without one, the caller does',
    async (waggle, typed: string, device?: string) => {
      const conversation = await conversationId(waggle, typed)
      const callHost = device ? await memberId(waggle, conversation, device) : ''
      return { value: await waggle.call('conversation.update', { conversation, callHost }), lines: 'Saved.' }
    },
  )
}
