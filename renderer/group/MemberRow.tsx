import { Ellipsis } from 'lucide-react'
import { DropdownMenu } from 'radix-ui'
import { type ReactNode, useState } from 'react'
import type { Member, MotionKind } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { Avatar } from '../parts/Avatar.tsx'
import { Form, Modal } from '../parts/controls.tsx'
import { count } from '../parts/names.ts'
import { type Group, governs } from './group.ts'

type Choice = { label: string; effect: string; run(): Promise<unknown> }

const ROLES = { admin: 'Admin', member: 'Member', invited: 'Invited', banned: 'Removed' }
const STATES = { active: 'offline', banned: 'removed', revoked: 'revoked' }
const BY_VOTE = 'It happens once more than half of the admins agree. A vote cannot be taken back.'
const deviceName = (id: string): string => `device ${id.slice(0, 8)}`

function choicesFor({ id, role, devices, invitation }: Member, { account, conversation, members }: Group): Choice[] {
  const vote = (label: string, motion: MotionKind, target: string): Choice => ({
    label,
    effect: BY_VOTE,
    run: () => api.call('conversation.vote', { conversation: conversation.id, motion, target }),
  })
  const [admin, self] = [governs(conversation), id === account.id]
  const others = devices.filter((device) => device.id !== account.device && role !== 'banned')
  const choices = [
    admin && role === 'member' && vote('Make admin', 'promote', id),
    admin &&
      role === 'admin' &&
      members.filter((member) => member.role === 'admin').length > 1 &&
      vote('Remove as admin', 'demote', id),
    admin && !self && role !== 'banned' && vote('Remove from group', 'ban', id),
    admin && role === 'banned' && vote('Let back in', 'unban', id),
    conversation.mode !== 'one-to-one' &&
      role === 'invited' &&
      (admin || invitation?.by === account.id) && {
        label: 'Withdraw invitation',
        effect: 'They can no longer join, unless they are invited again.',
        run: () => api.call('conversation.withdraw', { conversation: conversation.id, who: id }),
      },
    ...others.flatMap(({ id: device, state }) => [
      admin && state === 'active' && vote(`Remove ${deviceName(device)}`, 'ban', device),
      admin && state === 'banned' && vote(`Let ${deviceName(device)} back in`, 'unban', device),
      self &&
        state !== 'revoked' && {
          label: `Revoke ${deviceName(device)}`,
          effect: 'For a device that is lost or stolen. It is shut out of all your conversations, for good.',
          run: () => api.call('device.revoke', { device }),
        },
    ]),
  ]
  return choices.filter((choice) => choice !== false)
}

export function MemberRow({ member, group }: { member: Member; group: Group }): ReactNode {
  const [chosen, choose] = useState<Choice>()
  const choices = choicesFor(member, group)
  const name = group.name(member.id)
  return (
    <li className="member">
      <Avatar id={member.id} name={member.name} size={36} />
      <div className="grow">
        <p className="grow">
          {name}
          {member.id === group.account.id && ' (you)'}
        </p>
        <small>
          {ROLES[member.role]}
          {member.devices.some(({ online }) => online) && member.role !== 'banned' && ' · online'}
        </small>
        {member.invitation?.byRevokedDevice && (
          <p className="failure">Invited by a device that is now revoked. Check that this was wanted.</p>
        )}
        {member.devices.length > 0 && (
          <details>
            <summary>{count(member.devices.length, 'device')}</summary>
            {member.devices.map(({ id, state, online }) => (
              <p key={id}>
                {deviceName(id)} · {online ? 'online' : STATES[state]}
              </p>
            ))}
          </details>
        )}
      </div>
      {choices.length > 0 && (
        <DropdownMenu.Root modal={false}>
          <DropdownMenu.Trigger className="icon" aria-label={`Actions for ${member.name || name}`}>
            <Ellipsis size={20} />
          </DropdownMenu.Trigger>
          <DropdownMenu.Portal>
            <DropdownMenu.Content className="menu" align="end">
              {choices.map((choice) => (
                <DropdownMenu.Item key={choice.label} onSelect={() => choose(choice)}>
                  {choice.label}
                </DropdownMenu.Item>
              ))}
            </DropdownMenu.Content>
          </DropdownMenu.Portal>
        </DropdownMenu.Root>
      )}
      {chosen && (
        <Modal title={`${name}: ${chosen.label}?`} onClose={() => choose(undefined)}>
          <Form submit="Confirm" onSubmit={() => chosen.run().then(() => choose(undefined))}>
            <p>{chosen.effect}</p>
          </Form>
        </Modal>
      )}
    </li>
  )
}
