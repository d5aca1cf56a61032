import { WaggleError } from './errors.ts'
import type { Api } from './methods/index.ts'
import type { Event } from './types.ts'

type Pending = { line: string; resolve(result: unknown): void; reject(error: Error): void }

/** The API at the other end of JSON-RPC.  */
export class RpcClient implements Api {
  readonly #send: (line: string) => void
  readonly #pending = new Map<number, Pending>()
  readonly #listeners = new Set<(event: Event) => void>()
  #calls = 0

  constructor(send: (line: string) => void) {
    this.#send = send
  }

  readonly call = ((method: string, params?: unknown) =>
    new Promise((resolve, reject) => {
      const id = ++this.#calls
      const line = JSON.stringify({ jsonrpc: '2.0', id, method, params })
      this.#pending.set(id, { line, resolve, reject })
      this.#send(line)
    })) as Api['call']

  readonly subscribe: Api['subscribe'] = (listener) => {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  receive(line: string): void {
    let message: ReturnType<typeof JSON.parse>
    try {
      message = JSON.parse(line)
    } catch {
      // A line that a dying engine cut short answers nothing.
      return
    }
    const { id, method, params, result, error } = message
    if (method) for (const listener of this.#listeners) listener({ name: method, params })
    const pending = this.#pending.get(id)
    this.#pending.delete(id)
    if (error) pending?.reject(new WaggleError(error.data.code, error.message))
    else pending?.resolve(result)
  }

  /** The requests that have no answer yet, in order. */
  unanswered(): string[] {
    return [...this.#pending.values()].map(({ line }) => line)
  }

  /** The other end is gone. */
  fail(
    error = new WaggleError(
      'stopped',
      'Waggle stopped before it answered. Check whether that was done, then try again.',
    ),
  ): void {
    for (const { reject } of this.#pending.values()) reject(error)
    this.#pending.clear()
  }
}
