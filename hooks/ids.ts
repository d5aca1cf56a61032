declare const brand: unique symbol
type Branded<Name extends string> = string & { readonly [brand]: Name }

/** Ed25519 public keys, in lower-case hex. */
export type AccountId = Branded<'account'>
export type DeviceId = Branded<'device'>
export type LinkKey = Branded<'link'>
/** What a commit can be about. The three kinds share one namespace, so a ban of a key holds whatever the key is used as. */
export type Key = AccountId | DeviceId | LinkKey

/** Git object names, in lower-case hex. A conversation is named by its first commit. */
export type ObjectId = Branded<'object'>
export type CommitId = ObjectId
export type ConversationId = ObjectId

export const isKey = <Kind extends Key = Key>(value: unknown): value is Kind =>
  typeof value === 'string' && /^[0-9a-f]{64}$/.test(value)

export const isObjectId = (value: unknown): value is ObjectId =>
  typeof value === 'string' && /^[0-9a-f]{40}$/.test(value)
