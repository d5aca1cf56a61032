/** A commit's message: one JSON object, in canonical form. */
import { refuse } from './errors.ts'
import { type AccountId, isKey, type Key, type LinkKey } from './ids.ts'
import { LIMITS } from './limits.ts'

export const FORMAT_VERSION = 1
/** In the order of the numbers that the first commit gives them. */
export const MODES = ['one-to-one', 'admin-invites-only', 'invites-only', 'public'] as const
export const MOTIONS = ['ban', 'unban', 'promote', 'demote'] as const
const ACTIONS = ['add', 'withdraw', 'join', 'device', 'remove', 'revoke', ...MOTIONS] as const

export type Mode = (typeof MODES)[number]
export type Motion = (typeof MOTIONS)[number]
export type Action = (typeof ACTIONS)[number]

export const TYPES = {
  profile: 'application/update-profile',
  text: 'text/plain',
  edit: 'application/edited-message',
  file: 'application/data-transfer+json',
  call: 'application/call-history+json',
} as const

export type MemberPayload = {
  type: 'member'
  action: Action
  uri: Key
  /** On `add`: what the inviter knows the person as, to show until they join. */
  name?: string
  /** On `add`: the same key as `uri`, which is then a link's and no account's. On `join`: the link that is used. */
  link?: LinkKey
  /** On `join`: the link key's signature, in hex. */
  countersignature?: string
}
export type ContentPayload = { type: `${string}/${string}`; [field: string]: unknown }
export type Payload =
  | { type: 'initial'; mode: number; nonce: string; version: number; invited?: AccountId }
  | MemberPayload
  | { type: 'vote'; motion: Motion; uri: Key }
  | { type: 'merge' }
  | ContentPayload

/** Keys in code-unit order, no spaces, and JavaScript's spelling of strings and numbers: RFC 8785. */
export function canonicalJson(value: unknown, depth = 0): string {
  if (typeof value === 'string' && !value.isWellFormed()) refuse('malformed-message', 'Text is not valid Unicode.')
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  if (depth >= LIMITS.jsonDepth) refuse('too-large', `JSON is nested more than ${LIMITS.jsonDepth} deep.`)
  if (Array.isArray(value)) return `[${value.map((item) => canonicalJson(item, depth + 1))}]`
  let fields = ''
  const keys = Object.keys(value)
  // Those of a commit that was read are in order already, and sorting even two costs more than all the rest.
  if (keys.some((key, at) => at > 0 && key < (keys[at - 1] as string))) keys.sort()
  for (const key of keys) {
    const field = (value as Record<string, unknown>)[key]
    if (field !== undefined) fields += `,${canonicalJson(key)}:${canonicalJson(field, depth + 1)}`
  }
  return `{${fields.slice(1)}}`
}

type Fields = Record<string, unknown>
type Test = (value: unknown) => boolean
type Shape = Record<string, Test>

const matches =
  (pattern: RegExp): Test =>
  (value) =>
    typeof value === 'string' && pattern.test(value)
const oneOf =
  (values: readonly unknown[]): Test =>
  (value) =>
    values.includes(value)
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value)
const textUpTo =
  (bytes: number, what: string): Test =>
  (value) =>
    typeof value === 'string' &&
    (Buffer.byteLength(value) <= bytes || refuse('too-large', `${what} is longer than the limit of ${bytes} bytes.`))
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0
const isToken = matches(/^[0-9a-z]{1,32}$/)
const isHex512 = matches(/^[0-9a-f]{128}$/)
const isMimeType = matches(/^[a-z0-9][a-z0-9!#$&^_.+-]{0,126}\/[a-z0-9][a-z0-9!#$&^_.+-]{0,126}$/)
const isBody = textUpTo(LIMITS.bodyBytes, 'The message')

/** Content may carry fields that this version does not know, so that later versions can add some. */
const CONTENT = new Map<unknown, Shape>([
  [TYPES.text, { body: isBody }],
  [TYPES.edit, { body: isBody }],
  [
    TYPES.file,
    {
      tid: isToken,
      displayName: textUpTo(LIMITS.fileNameBytes, 'The file name'),
      totalSize: isCount,
      sha3sum: isHex512,
      body: optional(isBody),
    },
  ],
  [TYPES.call, { confId: isToken, uri: isKey, device: isKey, duration: optional(isCount) }],
])

function initialShape(fields: Fields): Shape {
  if (fields.version !== FORMAT_VERSION)
    refuse('unknown-version', 'This conversation has a format that needs a newer version of Waggle.')
  if (typeof fields.mode !== 'number' || !MODES[fields.mode]) refuse('unknown-mode', 'The mode is not one of 0 to 3.')
  const shape = { version: isCount, mode: isCount, nonce: matches(/^[0-9a-f]{32}$/) }
  return fields.mode === 0 ? { ...shape, invited: isKey } : shape
}

function memberShape(fields: Fields): Shape {
  const shape = { action: oneOf(ACTIONS), uri: isKey }
  if (fields.action === 'add')
    return { ...shape, name: optional(textUpTo(LIMITS.nameBytes, 'The name')), link: optional(oneOf([fields.uri])) }
  return fields.action === 'join' && 'link' in fields ? { ...shape, link: isKey, countersignature: isHex512 } : shape
}

/** Commits that can change the state have exactly these fields. */
const EXACT = new Map<unknown, (fields: Fields) => Shape>([
  ['initial', initialShape],
  ['member', memberShape],
  ['vote', () => ({ motion: oneOf(MOTIONS), uri: isKey })],
  ['merge', () => ({})],
  [TYPES.profile, () => ({})],
])

export function parsePayload(json: string): Payload {
  let fields: Fields
  try {
    fields = JSON.parse(json)
  } catch {
    refuse('malformed-message', 'The commit message is not JSON.')
  }
  if (typeof fields?.type !== 'string') refuse('malformed-message', 'The commit message is no object with a type.')
  if (canonicalJson(fields) !== json) refuse('malformed-message', 'The commit message is not canonical JSON.')

  const exact = EXACT.get(fields.type)?.(fields)
  const shape = exact ?? CONTENT.get(fields.type)
  if (!shape && !isMimeType(fields.type))
    refuse('unknown-type', 'The commit has an unknown type. Its sender may have a newer version, or be hostile.')
  for (const name in shape)
    if (!shape[name]?.(fields[name])) refuse('malformed-message', `The field "${name}" is missing or malformed.`)
  if (exact && Object.keys(fields).some((name) => name !== 'type' && !Object.hasOwn(exact, name)))
    refuse('malformed-message', 'The commit message has a field that its type does not have.')
  return fields as Payload
}
