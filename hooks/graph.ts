import { type Change, type ChangeRecord, isRemoval, type Subject, subjectsOf, type View } from './change.ts'
import { cuts } from './voiding.ts'

/**
 * Every change known in a conversation, and which removals threaten which. Plain messages are not in it:
 * they change no state, so the cost of the rules does not grow with them.
 */
export class Graph {
  readonly changes: Change[] = []
  /** The first commit and every promotion. */
  readonly promotions: Change[] = []
  /** Removals that another removal threatens. */
  readonly contested = new Set<Change>()
  readonly #chains: Change[][] = []
  readonly #bySubject = new Map<Subject, Change[]>()

  at(index: number): Change {
    const change = this.changes[index]
    if (!change) throw new RangeError(`There is no change ${index}.`)
    return change
  }

  /** In order of arrival. */
  about(subject: Subject): readonly Change[] {
    return this.#bySubject.get(subject) ?? []
  }

  subjects(): Iterable<Subject> {
    return this.#bySubject.keys()
  }

  /** The changes that are not in `from` and are in `to` (by default, anywhere), in order of arrival. */
  beyond(from: View, to?: View): Change[] {
    return this.#chains
      .flatMap((chain, at) => chain.slice(from[at] ?? 0, to && (to[at] ?? 0)))
      .sort((a, b) => a.index - b.index)
  }

  add(record: ChangeRecord, ancestors: View): Change {
    const concurrent = this.beyond(ancestors)
    let chain = this.#chains.findIndex((changes, at) => (ancestors[at] ?? 0) === changes.length)
    if (chain < 0) chain = this.#chains.push([]) - 1
    const view = Array.from({ length: Math.max(ancestors.length, chain + 1) }, (_, at) => ancestors[at] ?? 0)
    view[chain] = (view[chain] ?? 0) + 1

    const change: Change = { ...record, index: this.changes.length, chain, view, threats: [], victims: [] }
    this.changes.push(change)
    this.#chains[chain]?.push(change)
    if (change.kind === 'initial' || change.kind === 'promote') this.promotions.push(change)
    for (const subject of subjectsOf(change))
      if (!this.#bySubject.get(subject)?.push(change)) this.#bySubject.set(subject, [change])

    const inherited = change.restsOn.flatMap((basis) => this.at(basis).threats)
    for (const removal of new Set([...concurrent.filter((other) => cuts(other, change)), ...inherited]))
      this.#threaten(removal, change)
    if (isRemoval(change))
      for (const other of concurrent)
        if (cuts(change, other) || other.restsOn.some((basis) => this.at(basis).threats.at(-1) === change))
          this.#threaten(change, other)
    return change
  }

  #threaten(removal: Change, victim: Change): void {
    victim.threats.push(removal)
    removal.victims.push(victim)
    if (isRemoval(victim)) this.contested.add(victim)
  }

  /** Undoes the last `add`. */
  removeLast(): void {
    const change = this.changes.pop()
    if (!change) return
    this.#chains[change.chain]?.pop()
    if (this.#chains.at(-1)?.length === 0) this.#chains.pop()
    if (this.promotions.at(-1) === change) this.promotions.pop()
    for (const subject of subjectsOf(change)) {
      this.#bySubject.get(subject)?.pop()
      if (this.about(subject).length === 0) this.#bySubject.delete(subject)
    }
    this.contested.delete(change)
    for (const removal of change.threats) removal.victims.pop()
    for (const victim of change.victims) {
      victim.threats.pop()
      if (victim.threats.length === 0) this.contested.delete(victim)
    }
  }
}
