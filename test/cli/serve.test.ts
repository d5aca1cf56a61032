import { createInterface } from 'node:readline'

import { expect, test } from 'vitest'
import { bringIn, inStep, person } from '../support/people.ts'
import { command, launch } from '../support/process.ts'
import { scratch } from '../support/scratch.ts'
import { until } from '../support/wait.ts'

async function serving() {
  const home = scratch()
  await command(home, ['init', 'Box'])
  const { child, stop } = launch(['serve'], { home })
  const logs = []
  createInterface(child.stderr).on('line', (line) => logs.push(JSON.parse(line)))
  const { card } = await until(() => logs.find(({ message }) => message === 'Running'))
  const json = async (...args) => JSON.parse((await command(home, [...args, '--json'])).out)
  return { home, child, stop, logs, card, json }
}

test('through an always-on member, two people who are never online together talk', async () => {
  const [box, alice, bob] = await Promise.all([serving(), person('Alice'), person('Bob')])
  const { id } = await alice.call('conversation.create', { mode: 'invites-only', title: 'Post' })
  await alice.call('conversation.invite', { conversation: id, who: box.card })
  await until(async () => (await box.json('requests')).length === 1)
  await box.json('accept', 'Post')
  await until(async () => (await alice.info(id)).memberCount === 2)
  const { link } = await alice.call('conversation.link', { conversation: id })
  const delivered = async (someone, body) => {
    const sent = await someone.say(id, body)
    await until(
      async () => (await someone.call('message.get', { conversation: id, message: sent.id })).delivery === 'delivered',
    )
    await someone.offline()
  }
  await delivered(alice, 'for Bob')

  await bob.call('conversation.join', { link })
  await inStep(id, bob)
  await delivered(bob, 'for Alice')
  await alice.online()
  await inStep(id, alice, bob)
  expect(await alice.texts(id)).toEqual(['for Bob', 'for Alice'])

  expect(await box.json('status')).toMatchObject({
    running: true,
    network: { peers: [{ name: 'Alice', relayed: false }] },
  })
  expect(await box.stop('SIGTERM')).toBe(0)
  await until(() => box.logs.at(-1).message === 'Stopped')
  expect(box.logs).toContainEqual(expect.objectContaining({ level: 'info', message: 'Connected', account: bob.id }))
  const { out, code } = await command(box.home, ['doctor'])
  expect([out, code]).toEqual([expect.stringContaining('Waggle is not running'), 1])
})

test('an engine that slept notices, and is connected again', async () => {
  const [box, alice, bob] = await Promise.all([serving(), person('Alice'), person('Bob')])
  expect(await box.json('doctor')).toContainEqual(
    expect.objectContaining({ code: 'nobody', advice: expect.stringContaining('firewall') }),
  )
  await box.json('connect', alice.card)
  const { id } = await alice.call('conversation.create', { mode: 'invites-only' })
  await bringIn(id, alice, bob)
  box.child.kill('SIGSTOP')
  await until(async () => (await alice.call('network.status')).peers.length === 1)

  box.child.kill('SIGCONT')
  await until(() => box.logs.some(({ message }) => message === 'Woke'))
  await until(async () => (await alice.call('network.status')).peers.length === 2)
})

test('network settings are checked, saved and emptied', async () => {
  const home = scratch()
  const { card } = JSON.parse((await command(home, ['init', 'Alice', '--json'])).out)
  const settings = async (...args) => JSON.parse((await command(home, ['network', ...args, '--json'])).out)
  expect((await settings('--bootstrap', 'example.org')).error.message).toContain('A bootstrap peer is a card')
  expect((await settings('--announce', '/ip4/1.2.3.4')).error.code).toBe('invalid-params')
  await settings('--bootstrap', card, '--relay', 'off', '--public-dht')
  expect(await settings()).toMatchObject({
    mode: 'loopback',
    settings: { bootstrap: [card], relay: 'off', publicDht: true },
  })
  expect((await settings('--bootstrap', 'none', '--no-public-dht')).settings).toMatchObject({
    bootstrap: [],
    relay: 'off',
    publicDht: false,
  })
  expect((await command(home, ['card', '--qr'])).out).toMatch(/^█+\n[\s\S]+\nwaggle:/)
})
