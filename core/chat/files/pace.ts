/** How far a file's holder may send ahead: enough to fill the line, and little more, since chat queues behind it. */

const WINDOW = { least: 64 * 1024, most: 8 * 1024 * 1024 }
/** One to fill the line, and two to keep it full while a lost packet is sent again and holds up all behind it. */
const ROUND_TRIPS = 3
/** For a busy disk or processor, on a line whose round trip is next to nothing. */
const SLACK_MS = 20
/** What waits in memory for long is moved to the old heap, and collecting that costs more than a pause of the line does. */
const MOST_SLACK = 512 * 1024
const LONGEST_TRIP_MS = 500
/** The speed is the best of this many laps, so that one lost packet does not close the window. */
const LAPS = 6
/** For so long, a line is taken to be as fast as the last file found it. */
const REMEMBERED_MS = 60_000

export class Pace {
  bytesPerSecond = 0
  readonly #tripMs: number
  #speeds: number[] = []
  #measuredAt = Number.NEGATIVE_INFINITY
  #lap: { at: number; bytes: number }

  /** It goes on from an `earlier` one of the same connection. A packet that is lost in a slow start can make TCP slow for many seconds. */
  constructor(roundTripMs: number, now: number, earlier?: Pace) {
    this.#tripMs = Math.min(roundTripMs, LONGEST_TRIP_MS)
    this.#lap = { at: now, bytes: 0 }
    if (!earlier || now - earlier.#measuredAt > REMEMBERED_MS) return
    this.#measuredAt = earlier.#measuredAt
    this.#speeds = earlier.#speeds
  }

  /** In bytes. */
  get window(): number {
    const best = Math.max(0, ...this.#speeds)
    const window = best * ROUND_TRIPS * this.#tripMs + Math.min(best * SLACK_MS, MOST_SLACK)
    return Math.min(Math.max(window, WINDOW.least), WINDOW.most)
  }

  arrived(bytes: number, now: number): void {
    const ms = now - this.#lap.at
    this.#lap.bytes += bytes
    if (ms < this.#tripMs + SLACK_MS) return
    const perMs = this.#lap.bytes / ms
    this.#lap = { at: now, bytes: 0 }
    this.#measuredAt = now
    this.#speeds = [perMs, ...this.#speeds].slice(0, LAPS)
    this.bytesPerSecond += (perMs * 1000 - this.bytesPerSecond) * (this.bytesPerSecond ? 0.1 : 1)
  }
}
