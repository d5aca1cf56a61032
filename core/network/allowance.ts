/** Something that refills at a steady rate. Spending never fails; it says how long to wait before going on. */
export class Allowance {
  readonly #most: number
  readonly #perMs: number
  #left: number
  #at = performance.now()

  constructor(most: number, perSecond: number) {
    this.#most = this.#left = most
    this.#perMs = perSecond / 1000
  }

  /** In ms. */
  spend(amount: number): number {
    const now = performance.now()
    this.#left = Math.min(this.#most, this.#left + (now - this.#at) * this.#perMs) - amount
    this.#at = now
    return Math.max(0, -this.#left / this.#perMs)
  }
}
