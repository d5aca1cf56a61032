import { createInterface } from 'node:readline/promises'
import { Writable } from 'node:stream'
import type { Api } from '../core/api/methods/index.ts'
import { UsageError } from './context.ts'

let piped: AsyncIterator<string> | undefined

/** From the terminal, unseen, or else the next line of standard input. Never an argument, which other users can read. */
export async function askSecret(prompt: string): Promise<string> {
  if (!process.stdin.isTTY) {
    piped ??= createInterface(process.stdin)[Symbol.asyncIterator]()
    return (await piped.next()).value ?? ''
  }
  process.stderr.write(`${prompt}: `)
  using lines = createInterface({
    input: process.stdin,
    output: new Writable({ write: (_, __, done) => done() }),
    terminal: true,
  })
  return await lines
    .question('')
    .catch(() => Promise.reject(new UsageError('Cancelled.')))
    .finally(() => process.stderr.write('\n'))
}

export async function askNewSecret(prompt: string): Promise<string> {
  const secret = await askSecret(prompt)
  if (secret && process.stdin.isTTY && secret !== (await askSecret('Once more')))
    throw new UsageError('The two differ.')
  return secret
}

/** Asks only where the account key has one. */
export const keyPassphrase = async (api: Api): Promise<string | undefined> =>
  (await api.call('account.info')).key === 'passphrase' ? askSecret('Passphrase of the account key') : undefined
