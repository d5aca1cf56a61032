import { z } from 'zod'
import { type ErrorCode, WaggleError } from '../api/index.ts'
import { asWaggleError } from '../storage/index.ts'
import { type FrameType, frameType } from './frames.ts'
import type { Network } from './network.ts'
import type { Peer } from './peer.ts'

const OPEN_PER_PEER = 16

type Waiting<Answer> = { peer: Peer; resolve(answer: [Answer, Buffer]): void; reject(error: WaggleError): void }
/** `attach` gives the answer a payload. */
type Respond<Question, Answer> = (
  peer: Peer,
  question: Question,
  payload: Buffer,
  attach: (payload: Buffer) => void,
) => Answer | Promise<Answer>
type Shape<Question, Answer> = {
  type: string
  question: z.ZodType<Question>
  answer: z.ZodType<Answer>
  /** The error for a peer that goes away or takes longer than `ms`. */
  silence: () => WaggleError
  ms: number
  /** The codes that are passed on as they are. Any other failure is the peer's own business. */
  refusals: readonly ErrorCode[]
  /** It does no harm if it is heard twice, so it is asked again when another connection takes the place of its own. */
  repeatable?: true
}

/** A frame that gets an answer. */
export class Questions<Question, Answer> {
  readonly #shape: Shape<Question, Answer>
  readonly #asking: FrameType<{ n: number; question: Question }>
  readonly #waiting = new Map<number, Waiting<Answer>>()
  #network: Network | undefined
  #count = 0

  constructor(shape: Shape<Question, Answer>) {
    this.#shape = shape
    this.#asking = frameType(`${shape.type}?`, z.object({ n: z.number(), question: shape.question }))
  }

  listen(network: Network, respond: Respond<Question, Answer>): void {
    this.#network = network
    const shape = this.#shape
    const refusal = z.object({ code: z.string(), message: z.string().max(500) })
    const answering = frameType(
      shape.type,
      z.object({ n: z.number(), answer: shape.answer.optional(), refusal: refusal.optional() }),
    )
    const open = new WeakMap<Peer, number>()
    const passed = (code: string, message: string): WaggleError =>
      shape.refusals.includes(code as ErrorCode)
        ? new WaggleError(code as ErrorCode, message)
        : new WaggleError('refused', 'The other device could not do that.')

    network.on(this.#asking, async (peer, { n, question }, payload) => {
      let attached: Buffer | undefined
      const attach = (bytes: Buffer): void => {
        attached = bytes
      }
      open.set(peer, (open.get(peer) ?? 0) + 1)
      const answered = Promise.try(respond, peer, question, payload, attach)
        .then(
          (answer) => peer.send(answering, { n, answer }, attached),
          (cause) => {
            const { code, message } = passed(asWaggleError(cause).code, asWaggleError(cause).message)
            peer.send(answering, { n, refusal: { code, message: message.slice(0, 500) } })
          },
        )
        .finally(() => open.set(peer, (open.get(peer) ?? 1) - 1))
      if ((open.get(peer) ?? 0) >= OPEN_PER_PEER) await answered
    })
    network.on(answering, (peer, { n, answer, refusal }, payload) => {
      const waiting = this.#waiting.get(n)
      if (waiting?.peer !== peer) return
      if (answer === undefined) waiting.reject(passed(refusal?.code ?? '', refusal?.message ?? ''))
      else waiting.resolve([answer, payload])
    })
    network.disconnected.on((peer) => {
      for (const waiting of this.#waiting.values()) if (waiting.peer === peer) waiting.reject(shape.silence())
    })
  }

  async ask(peer: Peer, question: Question, payload?: Buffer): Promise<Answer> {
    return (await this.askForPayload(peer, question, payload))[0]
  }

  askForPayload(peer: Peer, question: Question, payload?: Buffer): Promise<[Answer, Buffer]> {
    const ask = (at: Peer): Promise<[Answer, Buffer]> => this.#askOnce(at, question, payload)
    return this.#shape.repeatable && this.#network ? this.#network.acrossReplacement(peer, ask) : ask(peer)
  }

  #askOnce(peer: Peer, question: Question, payload?: Buffer): Promise<[Answer, Buffer]> {
    const { silence, ms } = this.#shape
    const [n, { promise, resolve, reject }] = [++this.#count, Promise.withResolvers<[Answer, Buffer]>()]
    const timer = setTimeout(() => reject(silence()), peer.closed ? 0 : ms)
    this.#waiting.set(n, { peer, resolve, reject })
    peer.send(this.#asking, { n, question }, payload)
    return promise.finally(() => {
      clearTimeout(timer)
      this.#waiting.delete(n)
    })
  }
}
