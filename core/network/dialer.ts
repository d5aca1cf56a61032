import { z } from 'zod'
import type { AccountId, DeviceId } from '../../hooks/ids.ts'
import { LIMITS } from '../../hooks/limits.ts'
import type { Document } from '../store/document.ts'
import type { Home } from '../store/home.ts'
import { accountId, deviceId } from '../util/schemas.ts'
import { Delayed } from '../util/tasks.ts'

const schema = z.object({
  devices: z.record(deviceId, z.object({ account: accountId, addresses: z.array(z.string()) })).default({}),
})

const FIRST_RETRY_MS = 250
const LAST_RETRY_MS = 30_000
const DIALS_AT_ONCE = 32

type Parts = { isConnected(device: DeviceId): boolean; dial(device: DeviceId, addresses: string[]): Promise<void> }
type Attempts = { failures: number; next: number; running?: Promise<void> }

/** Remembers where devices were, and dials them again with back-off for as long as they are away. */
export class Dialer {
  readonly #book: Document<z.infer<typeof schema>>
  readonly #parts: Parts
  readonly #attempts = new Map<DeviceId, Attempts>()
  readonly #round = new Delayed(() => this.#dialDue())
  #running = 0
  #on = false

  constructor(home: Home, parts: Parts) {
    this.#book = home.document('peers', schema)
    this.#parts = parts
  }

  knows(device: DeviceId): boolean {
    return device in this.#book.data.devices
  }

  remember(device: DeviceId, account: AccountId, addresses: readonly string[]): void {
    const { devices } = this.#book.data
    const all = new Set([...addresses, ...(devices[device]?.addresses ?? [])])
    devices[device] = { account, addresses: [...all].slice(0, LIMITS.addressesPerDevice) }
    this.#book.saveSoon()
    this.#round.after(0)
  }

  /** Joins a dial that is under way. Every dial lengthens the back-off, so a link that drops at once causes no storm. */
  dial(device: DeviceId, extra: readonly string[] = []): Promise<void> {
    const attempts = this.#attempts.get(device) ?? { failures: 0, next: 0 }
    this.#attempts.set(device, attempts)
    if (attempts.running) return attempts.running
    this.#running++
    const addresses = [...new Set([...extra, ...(this.#book.data.devices[device]?.addresses ?? [])])]
    attempts.running = this.#parts.dial(device, addresses).finally(() => {
      const pause = Math.min(FIRST_RETRY_MS * 2 ** attempts.failures++, LAST_RETRY_MS)
      attempts.next = performance.now() + pause * (0.5 + Math.random() / 2)
      attempts.running = undefined
      this.#running--
      if (!this.knows(device)) this.#attempts.delete(device)
      this.#round.after(0)
    })
    return attempts.running
  }

  found(device: DeviceId, addresses: readonly string[]): void {
    if (this.#on && this.#running < DIALS_AT_ONCE && !this.#parts.isConnected(device))
      this.dial(device, addresses).catch(() => {})
  }

  /** A link ended. After one that had lasted, back-off starts from the beginning. */
  lost(device: DeviceId, lasted: boolean): void {
    const attempts = this.#attempts.get(device)
    if (attempts && lasted) attempts.failures = 0
    this.#round.after(FIRST_RETRY_MS * Math.random())
  }

  start(): void {
    this.#on = true
    for (const attempts of this.#attempts.values()) Object.assign(attempts, { failures: 0, next: 0 })
    this.#round.after(0)
  }

  stop(): void {
    this.#on = false
    this.#round.cancel()
  }

  #dialDue(): void {
    if (!this.#on) return
    const now = performance.now()
    let next = Number.POSITIVE_INFINITY
    for (const device of Object.keys(this.#book.data.devices) as DeviceId[]) {
      const attempts = this.#attempts.get(device)
      if (this.#parts.isConnected(device) || attempts?.running) continue
      if (attempts && attempts.next > now) next = Math.min(next, attempts.next)
      else if (this.#running < DIALS_AT_ONCE) this.dial(device).catch(() => {})
    }
    if (Number.isFinite(next)) this.#round.soon(next - now)
  }
}
