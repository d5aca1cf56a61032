import type { Command } from 'commander'
import type { NetworkMode } from '../../core/api/types.ts'
import { apiCommand } from '../context.ts'
import { pick } from '../lookup.ts'
import { named, short } from '../output.ts'

export function accountCommands(program: Command): void {
  apiCommand(program, 'init <name>', 'create your account', async (waggle, name: string) => {
    const account = await waggle.call('account.create', { name })
    return { value: account, lines: [`Welcome, ${account.name}. Others can invite you with this card:`, account.card] }
  })

  apiCommand(program, 'card', 'print your card, to give to others', async (waggle) => {
    const account = await waggle.call('account.info')
    return { value: account, lines: account.card }
  }).alias('whoami')

  apiCommand(program, 'status', 'show your account, the network and who is connected', async (waggle) => {
    const [account, network] = await Promise.all([waggle.call('account.info'), waggle.call('network.status')])
    const lines = [
      `Account  ${account.name} ${account.id}`,
      `Device   ${account.device}`,
      `Engine   ${waggle.attached ? 'running' : 'not running: open the window, or run "waggle serve"'}`,
      `Network  ${[network.mode, ...network.addresses].join(' ')}`,
      ...network.peers.map((peer) => `Peer     ${named(peer.account, peer.name)} on device ${short(peer.device)}`),
    ]
    return { value: { account, network, running: waggle.attached }, lines }
  })

  apiCommand(program, 'network <mode>', 'set and save the network mode', async (waggle, mode: NetworkMode) => {
    const status = await waggle.call('network.set', { mode })
    return { value: status, lines: `The network mode is ${status.mode}.` }
  })

  apiCommand(program, 'nearby', 'list the people on this network', async (waggle) => {
    const people = await waggle.call('peer.nearby')
    const nobody = waggle.attached ? 'Nobody is nearby.' : 'Waggle must be running to find people: run "waggle serve".'
    return { value: people, lines: people.length > 0 ? people.map(({ id, name }) => `${id} ${name}`) : nobody }
  })

  apiCommand(program, 'connect <card>', 'connect to the device on a card', async (waggle, card: string) => {
    const peer = await waggle.call('peer.connect', { card })
    return { value: peer, lines: `Connected to ${named(peer.account, peer.name)}.` }
  })

  apiCommand(program, 'devices', 'list the devices of your account', async (waggle) => {
    const devices = await waggle.call('device.list')
    return { value: devices, lines: devices.map(({ id, name, state }) => `${short(id)} ${state} ${name}`) }
  })

  apiCommand(
    program,
    'revoke <device>',
    'shut out a lost device of yours, for good',
    async (waggle, typed: string, { now }: { now?: boolean }) => {
      const device = pick('device', typed, await waggle.call('device.list'))
      await waggle.call('device.revoke', { device, now })
      return { value: { device }, lines: `Device ${short(device)} is revoked.` }
    },
  ).option('--now', 'do not wait to catch up with other members first')

  apiCommand(program, 'notices', 'show what was refused or went wrong', async (waggle) => {
    const notices = await waggle.call('notice.list')
    return { value: notices, lines: notices.length > 0 ? notices.map(({ message }) => message) : 'No notices.' }
  })
}
