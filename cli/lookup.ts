/** People type titles, names and the starts of ids; the API takes whole ids. */
import type { Api } from '../core/api/methods/index.ts'
import { UsageError } from './context.ts'
import { named } from './output.ts'

type Candidate = { id: string; name?: string }

export function pick(what: string, typed: string, candidates: readonly Candidate[]): string {
  const wanted = typed.trim().normalize().toLowerCase()
  const isPrefix = (id: string): boolean => wanted.length >= 4 && id.startsWith(wanted)
  // Ids go first: a name is anyone's to choose, and could be chosen to look like another's id.
  const byId = candidates.filter(({ id }) => isPrefix(id))
  const byName = candidates.filter(({ name }) => name?.normalize().toLowerCase() === wanted)
  const found = new Map(
    (wanted.length >= 8 && byId.length > 0 ? byId : [...byId, ...byName]).reverse().map((each) => [each.id, each]),
  )
  const [only] = found.keys()
  if (!only) throw new UsageError(`No ${what} is called "${typed}" or has an id that starts so.`)
  if (found.size === 1) return only
  const choices = [...found.values()].map(({ id, name }) => named(id, name)).join(', ')
  throw new UsageError(`"${typed}" fits more than one ${what}: ${choices}. Use the start of the id.`)
}

const titled = ({ id, title }: { id: string; title?: string }): Candidate => ({ id, name: title })
const isWhole = (typed: string, digits: number): boolean => typed.length === digits && /^[0-9a-f]+$/i.test(typed)

export const conversationId = async (api: Api, typed: string): Promise<string> =>
  isWhole(typed, 40)
    ? typed
    : pick(
        'conversation',
        typed,
        (await api.call('conversation.list')).flatMap(({ id, title, parts }) => [
          titled({ id, title }),
          ...parts.map((part) => ({ id: part })),
        ]),
      )

export const requestId = async (api: Api, typed: string): Promise<string> =>
  pick('request', typed, (await api.call('request.list')).map(titled))

export async function messageId(api: Api, conversation: string, typed: string): Promise<string> {
  return isWhole(typed, 40)
    ? typed
    : pick('message', typed, await api.call('message.list', { conversation, limit: 10_000 }))
}

/** A member, or one of a member's devices. */
export async function memberId(api: Api, conversation: string, typed: string): Promise<string> {
  if (isWhole(typed, 64)) return typed
  const members = await api.call('conversation.members', { conversation })
  return pick(
    'member or device',
    typed,
    members.flatMap((member) => [member, ...member.devices]),
  )
}

/** A card, an account id, a contact, someone nearby or asking, or "me". */
export async function person(api: Api, typed: string): Promise<string> {
  if (isWhole(typed, 64) || /waggle:/i.test(typed)) return typed
  if (typed === 'me') return (await api.call('account.info')).id
  const [contacts, nearby, requests] = await Promise.all([
    api.call('contact.list'),
    api.call('peer.nearby'),
    api.call('request.list'),
  ])
  return pick('contact or person nearby', typed, [
    ...contacts,
    ...nearby,
    ...requests.map(({ from, fromName }) => ({ id: from, name: fromName })),
  ])
}

export async function messageIn(
  api: Api,
  typed: string,
  message: string,
): Promise<{ conversation: string; message: string }> {
  const conversation = await conversationId(api, typed)
  return { conversation, message: await messageId(api, conversation, message) }
}
