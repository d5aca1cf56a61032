import { z } from 'zod'
import type { Opinion, TrustPolicy, Verdict } from '../types.ts'
import { id, method, path, text, who } from './define.ts'

const level = z.number().int().min(0).max(100)
type Named = Verdict & { names: Record<string, string> }

export const policyShape = {
  enabled: z.boolean().optional(),
  roots: z.array(who).max(100).optional(),
  blocked: z.array(who).max(1000).optional(),
  depth: z.number().int().min(1).max(6).optional(),
  paths: z.number().int().min(1).max(10).optional(),
  level: level.optional(),
  directOnly: z.boolean().optional(),
  skewMs: z.number().int().min(0).max(86_400_000).optional(),
  untrusted: z.enum(['quiet', 'drop']).optional(),
}

export const trustMethods = {
  'trust.vouch': method()('Vouch for someone; your contacts and groups can see that', {
    who,
    level,
    days: z.number().positive().max(3650).default(365),
  }),
  'trust.unvouch': method()('Withdraw a vouch', { who }),
  'trust.revoke': method()('Warn against someone, which beats your earlier vouches', { who, reason: text.default('') }),
  'trust.unrevoke': method()('Withdraw that warning', { who }),
  'trust.list': method<Opinion[]>()('Your vouches and revocations', {}),
  'trust.check': method<Named>()('Whether the policy trusts someone, and by which paths', { who }),
  'trust.policy': method<TrustPolicy>()('The policy, after any changes', policyShape),
  'trust.export': method()('Write the policy and all signed lists to a new JSON file', { path }),
  'trust.token': method<{ token: string }>()('A token for one recipient; requests carry one by themselves', { who }),
  'trust.redeem': method<Named>()('Check, and spend, a token that someone gave you', {
    token: z.string().max(200_000),
    who,
  }),
  'trust.members': method<{ vouched: string[]; lookalikes: Record<string, string> }>()(
    "Which members are vouched for, and which have a contact's name",
    { conversation: id },
  ),
}
