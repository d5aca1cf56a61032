import type { AccountId, DeviceId, Key } from '../../hooks/ids.ts'
import { WaggleError } from '../api/errors.ts'
import type { deviceMethods } from '../api/methods/account.ts'
import type { membershipMethods } from '../api/methods/conversations.ts'
import type { Handlers } from '../api/methods/index.ts'
import type { Member } from '../api/types.ts'
import { draft } from '../conversations/conversation.ts'
import { membersOf, openMotions } from '../history/roster.ts'
import { parseWho } from '../identity/card.ts'
import type { Services } from '../services.ts'
import { type Duties, resolveMotions } from './duties.ts'

export function membershipApi(services: Services): Handlers<typeof membershipMethods> {
  const { conversations, identity, network, people } = services
  const { account: self } = identity
  return {
    async 'conversation.invite'({ conversation: id, who }) {
      const conversation = conversations.writable(id)
      const uri = network.meet(who)
      const name = network.peers().find(({ account }) => account === uri)?.hello.name || people.name(uri) || undefined
      await conversation.history.add((stage) => {
        // Inviting again is how a user gives a newer card, and is no error.
        const { state } = stage
        const repeated =
          state.role(uri) === 'invited' && state.of(uri).invitations.some(({ account }) => account === self)
        if (!repeated || state.mode === 'one-to-one')
          stage.write(draft({ type: 'member', action: 'add', uri, name }), identity)
      })
    },

    async 'conversation.withdraw'({ conversation, who }) {
      await conversations
        .writable(conversation)
        .write({ type: 'member', action: 'withdraw', uri: parseWho(who).account })
    },

    'conversation.members'({ conversation: id }) {
      const { note, state, timeline } = conversations.get(id)
      const stub = (account: AccountId, role: Member['role']): Member => ({
        id: account,
        name: people.name(account),
        role,
        devices: [],
      })
      if (note.joining)
        return [...note.joining.from.slice(0, 1).map((inviter) => stub(inviter, 'member')), stub(self, 'invited')]
      const online = new Set<string>([identity.device, ...network.peers().map(({ device }) => device)])
      return membersOf(state, (account) => timeline.name(account)).map((member) => ({
        ...member,
        devices: member.devices.map((device) => ({
          ...device,
          online: device.state === 'active' && online.has(device.id),
          relayed: network.peer(device.id as DeviceId)?.relayed ?? false,
        })),
      }))
    },

    'conversation.vote'({ conversation, motion, target }) {
      const uri = target as Key
      return conversations.writable(conversation).history.add((stage) => {
        const first = stage.commits.length
        stage.write(draft({ type: 'vote', motion, uri }), identity)
        resolveMotions(stage, identity)
        return {
          resolved: stage.commits.slice(first).some(({ change }) => change?.kind === motion && change.target === uri),
        }
      })
    },

    'conversation.motions'({ conversation: id }) {
      const { note, state } = conversations.get(id)
      return note.joining ? [] : openMotions(state)
    },

    async 'conversation.leave'({ conversation: id, successor, force }) {
      const conversation = conversations.get(id)
      const { state, note, history } = conversation
      if (note.joining || conversation.reportedRemoval || !state.admits(self, identity.device))
        return conversations.erase(conversation)
      await history.add((stage) => {
        if (successor) {
          stage.write(draft({ type: 'vote', motion: 'promote', uri: successor as Key }), identity)
          resolveMotions(stage, identity)
        }
        const now = stage.state
        const isLastAdmin = now.mode !== 'one-to-one' && now.admins().length === 1 && now.role(self) === 'admin'
        if (isLastAdmin && !force && now.keys().some((key) => now.role(key) === 'member'))
          throw new WaggleError(
            'last-admin',
            'You are the last admin. Name a successor, or leave anyway: nobody could remove or promote anyone after that.',
          )
        stage.write(draft({ type: 'member', action: 'remove', uri: self }), identity)
      })
      if (conversation.otherDevices().length === 0) await conversations.erase(conversation)
    },
  }
}

export function deviceApi(
  { conversations, identity, network }: Services,
  duties: Duties,
): Handlers<typeof deviceMethods> {
  const devices = (): DeviceId[] => [
    ...new Set([
      identity.device,
      ...conversations.all().flatMap(({ state }) => state.devicesOf(identity.account)),
      ...network.peers().flatMap(({ account, device }) => (account === identity.account ? [device] : [])),
      ...(Object.keys(identity.crls) as DeviceId[]),
    ]),
  ]
  return {
    'device.list': () =>
      devices().map((id) => ({
        id,
        name: id === identity.device ? identity.deviceName : '',
        state: identity.crls[id] ? 'revoked' : 'active',
      })),

    async 'device.revoke'({ device: id, now }) {
      const device = devices().find((each) => each === id)
      if (!device) throw new WaggleError('unknown-device', 'This account has no such device.')
      if (device === identity.device)
        throw new WaggleError('invalid-params', 'A device cannot revoke itself. Use another one.')
      await identity.revoke(device)
      for (const conversation of conversations.all())
        if (now || duties.needsNoCatchUp(conversation)) await duties.revoke(conversation)
    },
  }
}
