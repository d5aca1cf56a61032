/**
 * The border between a commit's payload and its readers. The rules let content carry any further JSON, so that later
 * versions can add fields; here it is read once into a typed value, and only that is indexed and shown.
 */
import { z } from 'zod'
import { type ContentPayload, LIMITS, type Payload, TYPES } from '../../../hooks/index.ts'
import { UNDISPLAYABLE } from '../../api/index.ts'
import { accountId, deviceId, objectId, personName } from '../../base/index.ts'

/** Types that engines write for each other start with this, and are no lines of the timeline. */
const RECORD = 'application/vnd.waggle.'

export const isRecord = ({ type }: { type: string }): boolean => type.startsWith(RECORD)

/** A field that a line makes sense without. An odd value is left out, since it may be a newer version's. */
const ornament = <Value>(schema: z.ZodType<Value>): z.ZodCatch<z.ZodOptional<z.ZodType<Value>>> =>
  schema.optional().catch(undefined)

const count = z.number().int().nonnegative()
const url = z.string().max(2048)
/** What a gateway says of a post from the Fediverse. Anyone can write it. */
const via = z.object({ id: url, actor: url, name: personName, address: z.string().max(400) })
/** The record of the publication that its author's device knew of. */
const published = ornament(objectId)
const said = {
  published,
  via: ornament(via),
  'reply-to': ornament(objectId),
  forwarded: ornament(z.literal(true)),
  /** What a bridge says of a message from a linked group. Anyone can write it. */
  from: ornament(z.object({ swarm: objectId, account: accountId, name: personName })),
}

const text = z.object({ type: z.literal(TYPES.text), body: z.string(), 'react-to': objectId.optional(), ...said })
const edit = z.object({ type: z.literal(TYPES.edit), body: z.string(), edit: objectId, published })
const side = z.number().int().min(1).max(LIMITS.picturePixels)
const picture = z.object({
  width: side,
  height: side,
  colour: ornament(z.string().regex(/^#[0-9a-f]{6}$/)),
  thumbnail: ornament(
    z.object({ size: count.min(1).max(LIMITS.thumbnailBytes), sum: z.string().regex(/^[0-9a-f]{128}$/) }),
  ),
})
const file = z.object({
  type: z.literal(TYPES.file),
  tid: z.string(),
  displayName: z.string(),
  totalSize: count,
  sha3sum: z.string(),
  picture: ornament(picture),
  body: z.string().optional(),
  ...said,
})
/** A call in an archive from Jami names no host. */
export const callContent = z.object({
  type: z.literal(TYPES.call),
  confId: z.string().default(''),
  uri: accountId.optional(),
  device: deviceId.optional(),
  video: ornament(z.boolean()),
  duration: count.optional(),
  joined: ornament(z.array(accountId).max(LIMITS.members)),
  outcome: ornament(z.enum(['declined', 'busy', 'unanswered'])),
})
const known = z.discriminatedUnion('type', [text, edit, file, callContent])
const KNOWN_TYPES: ReadonlySet<string> = new Set(known.options.map(({ shape }) => shape.type.value))

declare const other: unique symbol
/** A profile, a record or a type that this version does not know. Its readers are told of no field. */
type Other = { type: string & { readonly [other]: true } }

export type Content = Exclude<Payload, ContentPayload> | z.infer<typeof known> | { type: typeof UNDISPLAYABLE } | Other

/** Narrows to the content of one type. */
export const isOfType = <Type extends Content['type']>(
  content: Content,
  ...types: Type[]
): content is Extract<Content, { type: Type }> => types.includes(content.type as Type)

/** Nearly every commit: a text and no other field. */
export const isPlainText = (fields: { type: string; body?: unknown }): fields is z.infer<typeof text> =>
  fields.type === TYPES.text && typeof fields.body === 'string' && Object.keys(fields).length === 2

/** Takes any payload that the rules accept. A record is kept wrapped, until `CommitTable.ofType` is given its schema. */
export function contentOf(payload: Payload): Content {
  const { type } = payload
  if (isPlainText(payload)) return payload
  if (KNOWN_TYPES.has(type)) return known.safeParse(payload).data ?? { type: UNDISPLAYABLE }
  // As text, which is many times smaller than nested values while its batch waits to be indexed.
  if (isRecord(payload)) return { type, wrapped: JSON.stringify(payload) } as unknown as Other
  // The rules have checked every field of a type that is no MIME type.
  return (type.includes('/') ? { type } : payload) as Content
}
