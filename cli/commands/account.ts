import type { Command } from 'commander'
import { apiCommand } from '../context.ts'
import { pick } from '../lookup.ts'
import { short, withQr } from '../output.ts'

export function accountCommands(program: Command): void {
  apiCommand(program, 'init <name>', 'create your account', async (waggle, name: string) => {
    const account = await waggle.call('account.create', { name })
    return { value: account, lines: [`Welcome, ${account.name}. Others can invite you with this card:`, account.card] }
  })

  apiCommand(program, 'card', 'print your card, to give to others', async (waggle, { qr }: { qr?: boolean }) => {
    const account = await waggle.call('account.info')
    return { value: account, lines: await withQr(account.card, qr) }
  })
    .alias('whoami')
    .option('--qr', 'also draw it as a QR code')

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
