import { z } from 'zod'
import type { Account, DeviceState } from '../types.ts'
import { key, method, text } from './define.ts'

const name = text.trim().min(1, 'must not be empty')

export const accountMethods = {
  'account.create': method<Account>()('Create the account of this home', { name }),
  'account.info': method<Account>()('This account, with a card that holds its current addresses', {}),
}

export const deviceMethods = {
  'device.list': method<{ id: string; name: string; state: DeviceState }[]>()('The devices of this account', {}),
  'device.revoke': method()('Shut out another device of this account, in every conversation', {
    device: key,
    /** Commit the revocation at once, rather than after catching up with another member. */
    now: z.boolean().optional(),
  }),
}
