/** Picks the sentence for a timeline line or a motion. */
import type { Message, Motion } from '../../core/api/types.ts'
import { strings } from '../strings.ts'
import type { Namer } from './names.ts'

const { changes, member, motions, voided } = strings

function targetOf({ target }: Message, name: Namer): string {
  if (!target) return ''
  if (target.kind === 'link') return changes.linkHolder
  const person = name(target.account ?? target.id, target.name)
  return target.kind === 'device' ? changes.deviceOf(person) : person
}

/** Nothing for a chat message. */
export function describeChange(message: Message, name: Namer): string | undefined {
  if (message.type === 'text/plain') return undefined
  const [who, whom] = [name(message.author, message.authorName), targetOf(message, name)]
  if (message.type === 'initial') return changes.started(who)
  if (message.type === 'application/update-profile') return changes.profile(who)
  if (message.motion) return changes.voted(who, motions.kinds[message.motion](whom))
  return message.action ? changes.actions[message.action](who, whom) : changes.newer(who)
}

export function describeVoid({ voidedBy, author, device }: Message): string {
  const { action = 'ban', target } = voidedBy ?? {}
  return action === 'ban' && (target === author || target === device) ? voided.own : voided[action]
}

export const describeMotion = ({ motion, account, target, targetKind }: Motion, name: Namer): string =>
  motions.kinds[motion](
    targetKind === 'device' ? motions.deviceOf(member.device(target), name(account)) : name(account),
  )
