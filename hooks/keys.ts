import { createPrivateKey, createPublicKey, type KeyObject, randomBytes, sign, verify } from 'node:crypto'
import type { Key } from './ids.ts'

const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex')
const CACHED_KEYS = 8192

/** An Ed25519 private key, named by its public key. */
export class KeyPair<Id extends Key = Key> {
  readonly id: Id
  readonly seed: Buffer
  readonly #key: KeyObject

  constructor(seed: Buffer = randomBytes(32)) {
    this.seed = seed
    this.#key = createPrivateKey({ key: Buffer.concat([PKCS8_PREFIX, seed]), format: 'der', type: 'pkcs8' })
    this.id = Buffer.from(this.#key.export({ format: 'jwk' }).x ?? '', 'base64url').toString('hex') as Id
  }

  sign(data: Uint8Array): Buffer {
    return sign(null, data, this.#key)
  }
}

const publicKeys = new Map<Key, KeyObject>()

function publicKey(id: Key): KeyObject {
  let key = publicKeys.get(id)
  if (!key) {
    if (publicKeys.size >= CACHED_KEYS) publicKeys.clear()
    const x = Buffer.from(id, 'hex').toString('base64url')
    key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' })
    publicKeys.set(id, key)
  }
  return key
}

export function isSignedBy(id: Key, data: Uint8Array, signature: Uint8Array): boolean {
  return verify(null, data, publicKey(id), signature)
}

/** The same check on the thread pool, so that many run on every core while this thread goes on. */
export function checkSignedBy(id: Key, data: Uint8Array, signature: Uint8Array, done: (valid: boolean) => void): void {
  verify(null, data, publicKey(id), signature, (error, valid) => done(!error && valid))
}

/** What is signed for anything but a commit or a certificate. The purpose keeps one signature from serving as another. */
export function statement(purpose: string, ...fields: (string | number)[]): Buffer {
  return Buffer.from(JSON.stringify([`waggle/${purpose}/1`, ...fields]))
}
