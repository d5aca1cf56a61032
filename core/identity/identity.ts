import { hostname } from 'node:os'
import { z } from 'zod'
import { issueAccountCertificate, issueCrl, issueDeviceCertificate } from '../../hooks/certificates.ts'
import type { AccountId, DeviceId } from '../../hooks/ids.ts'
import { KeyPair } from '../../hooks/keys.ts'
import type { Signer } from '../../hooks/ledger.ts'
import { LIMITS } from '../../hooks/limits.ts'
import { requireWithin, WaggleError } from '../api/errors.ts'
import type { Document } from '../store/document.ts'
import { accountId, deviceId, hex } from '../util/schemas.ts'
import { Signal } from '../util/signal.ts'

const stored = z.object({
  name: z.string(),
  account: z.object({ id: accountId, certificate: z.string(), seed: hex.optional() }),
  device: z.object({ name: z.string(), certificate: z.string(), seed: hex }),
  /** The CRL of each revoked device of this account. */
  crls: z.record(deviceId, z.string()),
})
export type StoredIdentity = z.infer<typeof stored>
export const identityDocument = z.object({ identity: stored.optional() })
export type IdentityDocument = Document<z.infer<typeof identityDocument>>

/** The keys and certificates of a first device, or of another device of an account whose key is at hand. */
export function newIdentity(name: string, account = new KeyPair<AccountId>()): StoredIdentity {
  requireWithin('A name', name, LIMITS.nameBytes)
  const device = new KeyPair<DeviceId>()
  return {
    name,
    account: { id: account.id, certificate: issueAccountCertificate(account), seed: account.seed.toString('hex') },
    device: {
      name: hostname(),
      certificate: issueDeviceCertificate(account, device.id),
      seed: device.seed.toString('hex'),
    },
    crls: {},
  }
}

/** This account, on this device. */
export class Identity implements Signer {
  readonly account: AccountId
  readonly device: DeviceId
  readonly key: KeyPair<DeviceId>
  /** A device of this account was revoked, here or elsewhere. */
  readonly revoked = new Signal<[DeviceId]>()
  readonly #stored: StoredIdentity
  readonly #save: () => Promise<void>

  /** `save` writes `identity` to disk after it was changed in place. */
  constructor(identity: StoredIdentity, save: () => Promise<void>) {
    this.#stored = identity
    this.#save = save
    this.key = new KeyPair(Buffer.from(identity.device.seed, 'hex'))
    this.account = identity.account.id
    this.device = this.key.id
  }

  get name(): string {
    return this.#stored.name
  }

  get deviceName(): string {
    return this.#stored.device.name
  }

  get accountCertificate(): string {
    return this.#stored.account.certificate
  }

  get deviceCertificate(): string {
    return this.#stored.device.certificate
  }

  get crls(): Readonly<Record<DeviceId, string>> {
    return this.#stored.crls
  }

  async revoke(device: DeviceId): Promise<void> {
    const { seed } = this.#stored.account
    if (!seed)
      throw new WaggleError('no-account-key', 'This device does not have the account key, so it cannot revoke.')
    await this.keepCrl(device, issueCrl(new KeyPair(Buffer.from(seed, 'hex')), device))
  }

  /** The CRL must already have been checked. */
  async keepCrl(device: DeviceId, crl: string): Promise<void> {
    if (this.crls[device]) return
    this.#stored.crls[device] = crl
    this.revoked.emit(device)
    await this.#save()
  }
}
