import type { Namer } from '../../core/api/wording.ts'

/** Takes direction controls out of a name and isolates it, so that it cannot reorder the sentence around it. */
export const isolate = (text: string): string =>
  `\u2068${text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '')}\u2069`

const look = (name: string): string =>
  name
    .normalize('NFKC')
    .replace(/[\s\p{Cf}]/gu, '')
    .toLowerCase()

/** Names are only labels: where two people share one, each is shown with the start of its id. */
export function namer(people: readonly { id: string; name: string }[]): Namer {
  const names = new Map(people.map(({ id, name }) => [id, name]))
  const bearers = new Map<string, string[]>()
  for (const { id, name } of people) bearers.set(look(name), [id, ...(bearers.get(look(name)) ?? []).slice(0, 1)])
  return (id, given) => {
    const name = names.get(id) || given
    if (!name) return `Unknown #${id.slice(0, 6)}`
    const shared = bearers.get(look(name))?.some((other) => other !== id)
    return isolate(name) + (shared ? ` #${id.slice(0, 6)}` : '')
  }
}

export const titleOf = ({ title }: { title?: string }): string => title || 'Untitled group'
export const count = (n: number, noun: string): string => `${n.toLocaleString()} ${noun}${n === 1 ? '' : 's'}`
