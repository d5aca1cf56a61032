import { buffer } from 'node:stream/consumers'
import type { Command } from 'commander'
import type { Event } from '../../core/api/types.ts'
import { apiCommand, engineOptions, forEver, remindToRun, UsageError, whileOpen } from '../context.ts'
import { conversationId, messageId } from '../lookup.ts'
import { messageLines, print, safeJson, short } from '../output.ts'

/** Standard input as text. Windows programs write UTF-16 with a byte-order mark; any other encoding would be a guess. */
async function typedInput(): Promise<string> {
  const bytes = await buffer(process.stdin)
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8'
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes)
    if (!text.includes('\0')) return text.replace(/\r\n?/g, '\n').replace(/\n$/, '')
  } catch {
    // Refused below.
  }
  throw new UsageError('Standard input is not UTF-8 text. Convert it first, for example with iconv.')
}

export function messageCommands(program: Command): void {
  apiCommand(
    program,
    'send <conversation> [words...]',
    'send a message; without words, what standard input holds',
    async (waggle, typed: string, words: string[], options: { replyTo?: string }) => {
      const conversation = await conversationId(waggle, typed)
      const body = words.length > 0 ? words.join(' ') : await typedInput()
      const replyTo = options.replyTo && (await messageId(waggle, conversation, options.replyTo))
      const sent = await waggle.call('message.send', { conversation, body, replyTo })
      remindToRun(waggle)
      return { value: sent, lines: sent.id }
    },
  ).option('--reply-to <message>', 'the message that it answers')

  apiCommand(
    program,
    'log <conversation>',
    'show the latest messages',
    async (waggle, typed: string, options: { limit: string; before?: string; void?: boolean }) => {
      const conversation = await conversationId(waggle, typed)
      const before = options.before && (await messageId(waggle, conversation, options.before))
      const messages = await waggle.call('message.list', { conversation, limit: Number(options.limit), before })
      return { value: messages, lines: messages.flatMap((message) => messageLines(message, options.void)) }
    },
  )
    .option('-n, --limit <count>', 'how many', '50')
    .option('--before <message>', 'end just above this message')
    .option('--void', 'also show the text of void messages')

  apiCommand(
    program,
    'search <words...>',
    'find messages',
    async (waggle, words: string[], options: { in?: string }) => {
      const conversation = options.in && (await conversationId(waggle, options.in))
      const hits = await waggle.call('message.search', { query: words.join(' '), conversation })
      return { value: hits, lines: hits.length > 0 ? hits.flatMap((hit) => messageLines(hit)) : 'Nothing found.' }
    },
  ).option('--in <conversation>', 'search only there')

  const watch = program.command('watch [conversation]').description('print messages, requests and notices as they come')
  watch
    .option('--json', 'print one JSON object a line')
    .action((typed: string | undefined, { json }: { json?: boolean }) =>
      whileOpen(engineOptions(watch), async (waggle) => {
        const only = typed && (await conversationId(waggle, typed))
        await waggle.call('account.info')
        const linesOf = ({ name, params }: Event): string[] => {
          if (name === 'notice') return [`! ${params.message}`]
          if (name === 'request' && !only) return [`! New request ${short(params.id)}. See "waggle requests".`]
          if (name !== 'message' || (only && only !== params.conversation)) return []
          return messageLines(params.message).map((line) => (only ? line : `[${short(params.conversation)}] ${line}`))
        }
        waggle.subscribe((event) => {
          const lines = linesOf(event)
          if (json && lines.length > 0) process.stdout.write(`${safeJson({ event: event.name, ...event.params })}\n`)
          else print(lines)
        })
        print('Watching. Press Ctrl+C to stop.', process.stderr)
        await forEver()
      }),
    )
}
