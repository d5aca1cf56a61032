import { z } from 'zod'
import type { AccountId, DeviceId } from '../../hooks/ids.ts'
import type { Author } from '../../hooks/rules.ts'
import type { Document } from '../store/document.ts'
import type { Home } from '../store/home.ts'
import { accountId, deviceId } from '../util/schemas.ts'
import { Signal } from '../util/signal.ts'
import type { Identity } from './identity.ts'

const schema = z.object({
  names: z.record(accountId, z.string()).default({}),
  revoked: z.record(accountId, z.array(deviceId)).default({}),
})

/** What this device knows of accounts apart from any one conversation. */
export class People {
  /** A revocation that was not known before. */
  readonly revocationSeen = new Signal<[Author]>()
  readonly #identity: Identity
  readonly #document: Document<z.infer<typeof schema>>

  constructor(home: Home, identity: Identity) {
    this.#identity = identity
    this.#document = home.document('people', schema)
    for (const device of Object.keys(identity.crls) as DeviceId[])
      this.noteRevocation({ account: identity.account, device })
    identity.revoked.on((device) => this.noteRevocation({ account: identity.account, device }))
  }

  /** The name on a card or from a connection. '' if there was none. */
  name(account: AccountId): string {
    return account === this.#identity.account ? this.#identity.name : (this.#document.data.names[account] ?? '')
  }

  noteName(account: AccountId, name: string): void {
    if (!name || this.name(account) === name) return
    this.#document.data.names[account] = name
    this.#document.saveSoon()
  }

  /** Whether any CRL that this engine has seen names the device, even one in a void commit or another conversation. */
  isRevoked({ account, device }: Author): boolean {
    return this.#document.data.revoked[account]?.includes(device) ?? false
  }

  noteRevocation({ account, device }: Author): void {
    if (this.isRevoked({ account, device })) return
    const { revoked } = this.#document.data
    revoked[account] = [...(revoked[account] ?? []), device]
    this.#document.saveSoon()
    this.revocationSeen.emit({ account, device })
  }
}
