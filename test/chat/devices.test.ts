import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { formatCode, parseCode } from '../../core/chat/devices/code.ts'
import {
  befriend,
  chatsOf,
  engineAt,
  group,
  inStep,
  linked,
  PICTURE,
  person,
  requestsOf,
  settled,
  withAccount,
} from '../support/people.ts'
import { git, scratch } from '../support/scratch.ts'
import { until } from '../support/wait.ts'

const fails = (call, code) => expect(call).rejects.toMatchObject({ code })
const stored = ({ home }) => JSON.parse(readFileSync(`${home}/identity.json`, 'utf8')).identity
const has = (someone, id) => until(async () => (await chatsOf(someone)).some((each) => each.id === id && !each.syncing))

async function asked(guest, name) {
  const stranger = await person(name)
  const { conversation } = await stranger.call('contact.add', { who: guest.card })
  await until(async () => (await requestsOf(guest)).some(({ id }) => id === conversation))
  return { stranger, conversation }
}

test('a linked device is in a conversation by the time it has the history', async () => {
  const alice = await person('Alice')
  const { id: conversation } = await alice.call('conversation.create', { mode: 'invites-only' })
  const laptop = await engineAt(scratch())
  const shown = []
  const stop = laptop.subscribe(({ name, params }) => {
    if (name === 'conversation' && params.conversation === conversation)
      shown.push(laptop.call('conversation.info', { conversation }))
  })
  await laptop.call('device.link', { code: (await alice.call('device.offer')).code })
  await until(async () => shown.length > 0 && !(await shown.at(-1)).syncing)
  stop()
  await inStep(conversation, alice, await withAccount(laptop))
  const [first] = (await Promise.all(shown)).filter(({ syncing }) => !syncing)
  const head = await alice.call('message.get', { conversation, message: first.heads[0] })
  expect(head).toMatchObject({ action: 'device', device: (await laptop.call('account.info')).device })
})

test('a linked device gets its own key, and then the conversations, contacts, requests and profile', async () => {
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(person))
  const [trip, chat] = [await group(bob, alice), await befriend(alice, bob)]
  await alice.call('account.update', { avatar: PICTURE })
  await alice.call('contact.update', { who: bob.id, nickname: 'Bobby' })
  await bob.say(trip, 'earlier')
  const { stranger, conversation } = await asked(alice, 'Carla')

  const laptop = await linked(alice, { name: 'Laptop' })
  expect(laptop).toMatchObject({ id: alice.id, name: 'Alice', key: 'absent' })
  expect(laptop.device).not.toBe(alice.device)
  expect(JSON.stringify(stored(laptop))).not.toContain(stored(alice).account.seed)
  for (const id of [trip, chat]) await has(laptop, id)
  await inStep(trip, alice, bob, laptop)
  await until(
    async () => (await laptop.call('account.info')).avatar === PICTURE && (await requestsOf(laptop)).length === 1,
  )
  expect(await laptop.call('contact.list')).toMatchObject([{ name: 'Bobby' }])
  await fails(laptop.call('device.offer'), 'no-account-key')
  await fails(laptop.call('device.revoke', { device: alice.device }), 'no-account-key')

  await laptop.call('device.rename', { device: alice.device, name: 'Desk' })
  await until(async () => (await alice.call('device.list')).map(({ name }) => name).join() === 'Desk,Laptop')
  // It stands on its own: with the first device gone, it reaches Bob, and Carla whom it never met.
  await until(async () => (await laptop.info(trip)).online.includes(bob.id))
  await alice.offline()
  await laptop.say(trip, 'from the laptop')
  await laptop.call('request.accept', { conversation })
  await inStep(trip, laptop, bob)
  await inStep(conversation, laptop, stranger)
  expect(await bob.texts(trip)).toEqual(['earlier', 'from the laptop'])
  await alice.online()
  await has(alice, conversation)
  expect(await requestsOf(alice)).toEqual([])
})

test('a wrong, used, cancelled, old or mangled code gives nothing', async () => {
  const alice = await person('Alice')
  const fresh = await engineAt(scratch())
  const refused = (code) => fails(fresh.call('device.link', { code }), 'bad-code')
  const offer = async () => (await alice.call('device.offer')).code

  const used = await offer()
  await refused(formatCode({ ...parseCode(used), secret: '0'.repeat(32) }))
  await refused(used.slice(0, -3))
  await (await engineAt(scratch())).call('device.link', { code: ` ${used.slice(0, 50)}\n${used.slice(50)}.` })
  await refused(used)
  const cancelled = await offer()
  await alice.call('device.cancelOffer')
  await refused(cancelled)
  const old = await offer()
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 601_000)
  onTestFinished(() => later.mockRestore())
  await refused(old)
  later.mockRestore()

  await fails(fresh.call('account.info'), 'no-account')
  expect(existsSync(`${fresh.home}/identity.json`)).toBe(false)
  expect(await alice.call('device.list')).toHaveLength(2)
  await fails(alice.call('device.link', { code: await offer() }), 'account-exists')
})

test('own devices keep in step, and one that was long away brings nothing back', async () => {
  const [alice, bob, carla] = await Promise.all(['Alice', 'Bob', 'Carla'].map(person))
  const laptop = await linked(alice)
  const [kept, left, blocked] = [await group(bob, alice), await group(bob, alice), await befriend(alice, carla)]
  const { stranger, conversation: declined } = await asked(alice, 'Dan')
  for (const id of [kept, left, blocked]) await has(laptop, id)
  await until(async () => (await requestsOf(laptop)).length === 1)
  const repos = await Promise.all(
    [alice, laptop].flatMap((each) => [left, blocked].map(async (id) => (await each.info(id)).repo)),
  )

  await laptop.offline()
  await alice.call('conversation.leave', { conversation: left })
  await alice.call('contact.block', { who: carla.id })
  await alice.call('request.decline', { conversation: declined })
  await alice.call('conversation.prefer', { conversation: kept, muted: true })
  const { id: made } = await laptop.call('conversation.create', { mode: 'invites-only', title: 'Made apart' })
  await laptop.say(left, 'unaware')
  await laptop.call('contact.update', { who: carla.id, nickname: 'unaware' })
  await laptop.stop()

  const back = await withAccount(await engineAt(laptop.home))
  await has(alice, made)
  await until(() => !repos.some(existsSync))
  await settled(stranger, back)
  for (const each of [alice, back]) {
    expect((await chatsOf(each)).map(({ id }) => id).toSorted()).toEqual([kept, made].toSorted())
    expect([await requestsOf(each), (await each.info(kept)).muted]).toEqual([[], true])
    expect(await each.call('contact.list')).toMatchObject([{ id: carla.id, state: 'blocked' }])
  }

  // Leaving is not for ever.
  await bob.call('conversation.invite', { conversation: left, who: alice.id })
  await until(async () => (await requestsOf(back)).length === 1)
  await back.call('request.accept', { conversation: left })
  await has(alice, left)
})

test('a read mark from another device is taken if it is later, waits for its message, and moves with an own one', async () => {
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(person))
  const id = await group(bob, alice)
  const sent = []
  for (const body of ['1', '2', '3', '4']) sent.push((await bob.say(id, body)).id)
  await inStep(id, alice, bob)
  const read = (someone, message) => someone.call('conversation.markRead', { conversation: id, message })
  const unread = (someone, count) => until(async () => (await someone.info(id)).unread === count)
  await read(alice, sent[0])

  // The mark reaches a new device before the history that it names.
  const laptop = await linked(alice)
  await has(laptop, id)
  await unread(laptop, 3)
  await laptop.offline()
  await read(laptop, sent[2])
  await read(alice, sent[1])
  await laptop.online()
  await unread(alice, 1)
  await settled(alice, laptop)
  expect((await laptop.info(id)).unread).toBe(1)

  await laptop.say(id, 'seen it all')
  await unread(alice, 0)
  await bob.say(id, '5')
  await Promise.all([unread(alice, 1), unread(laptop, 1)])
})

test('a revocation is committed everywhere; the device is told, and gets and changes nothing more', async () => {
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(person))
  const ids = [await group(bob, alice), await befriend(alice, bob)]
  const stolen = await linked(alice, { passphrase: 'sesame' })
  for (const id of ids) {
    await until(async () => (await bob.member(id, alice.id)).devices.length === 2)
    await inStep(id, alice, bob, stolen)
  }
  await stolen.call('account.update', { name: 'Thief' })
  await until(async () => (await bob.call('contact.info', { who: alice.id })).name === 'Thief')

  await stolen.offline()
  await alice.call('device.revoke', { device: stolen.device })
  for (const id of ids)
    await until(async () => (await bob.member(id, alice.id)).devices.some(({ state }) => state === 'revoked'))
  await alice.call('account.update', { name: 'Alice again' })
  await until(async () => (await bob.call('contact.info', { who: alice.id })).name === 'Alice again')
  await stolen.call('contact.block', { who: bob.id })

  await bob.say(ids[0], 'secret')
  await alice.call('conversation.create', { mode: 'invites-only' })

  await stolen.online()
  await settled(stolen, alice)
  await settled(bob, stolen)
  expect(await alice.call('account.info')).toMatchObject({ revoked: false })
  expect(await chatsOf(alice)).toHaveLength(3)
  expect([await stolen.texts(ids[0]), (await chatsOf(stolen)).length]).toEqual([[], 1])
  await until(async () => (await stolen.call('account.info')).revoked)
  await fails(stolen.say(ids[0], 'x'), 'revoked')
  await fails(stolen.call('device.offer', { passphrase: 'sesame' }), 'revoked')
})

test('under a passphrase the account key is needed only to link and revoke, and is copied only so', async () => {
  const alice = await person('Alice')
  const { seed } = stored(alice).account
  await alice.call('account.setPassphrase', { passphrase: 'cafe\u0301' })
  await alice.stop()
  const again = await withAccount(await engineAt(alice.home))
  await again.say((await again.call('conversation.create', { mode: 'public' })).id, 'no passphrase asked')
  await fails(again.call('device.offer'), 'passphrase-needed')
  await fails(again.call('device.offer', { passphrase: 'cafe' }), 'wrong-passphrase')
  await fails(again.call('account.setPassphrase', { passphrase: '' }), 'passphrase-needed')

  const laptop = await linked(again, { passphrase: 'café' })
  for (const each of [again, laptop]) expect(JSON.stringify(stored(each))).not.toContain(seed)
  await fails(laptop.call('device.revoke', { device: alice.device }), 'passphrase-needed')
  expect((await laptop.call('account.setPassphrase', { passphrase: '', current: 'café' })).key).toBe('open')
  expect(stored(laptop).account.seed).toBe(seed)
})

test('only the right secret opens the keychain, opening seals nothing, and there are two ways out', async () => {
  const [secret, other] = ['a', 'b'].map((letter) => letter.repeat(64))
  const alice = await person('Alice')
  const { seed } = stored(alice).account
  expect(await alice.call('account.openKeychain', { secret })).toEqual({ opened: false })
  expect(stored(alice).account.seed).toBe(seed)
  await alice.call('account.useKeychain', { secret })
  const told = alice.events.length
  await alice.call('account.useKeychain', { secret })
  expect(alice.events.slice(told).map(({ name }) => name)).not.toContain('account')
  await alice.stop()

  const again = await withAccount(await engineAt(alice.home))
  await fails(again.call('account.leaveKeychain'), 'no-account-key')
  expect(await again.call('account.openKeychain', { secret })).toEqual({ opened: true })
  expect(await again.call('account.openKeychain', { secret: other })).toEqual({ opened: false })
  await again.call('account.setPassphrase', { passphrase: 'sesame' })
  expect((await again.call('account.setPassphrase', { passphrase: '', current: 'sesame' })).key).toBe('open')
  await again.call('account.useKeychain', { secret: other })
  expect(stored(alice).account.seed).toBeUndefined()
  await again.call('account.leaveKeychain')
  expect(stored(alice).account.seed).toBe(seed)
})

test.each([true, false])(
  'a backup (with history: %s) restores as a new device after the old one is lost',
  async (history) => {
    const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(person))
    const [trip, chat] = [await group(bob, alice), await befriend(alice, bob)]
    const notes = (await alice.call('contact.add', { who: alice.id })).conversation
    await alice.say(trip, 'a secret text')
    await alice.call('contact.update', { who: bob.id, nickname: 'Bobby' })
    await inStep(trip, alice, bob)
    const path = `${scratch()}/backup`
    await alice.call('backup.create', { path, passphrase: 'pass', history })
    await alice.stop()
    await bob.offline()
    await bob.say(trip, 'meanwhile')

    const fresh = await engineAt(scratch())
    await fresh.call('backup.restore', { path, passphrase: 'pass' })
    const restored = await withAccount(fresh)
    expect(restored).toMatchObject({ id: alice.id, name: 'Alice', key: 'passphrase' })
    expect(restored.device).not.toBe(alice.device)
    expect(await restored.texts(trip)).toEqual(history ? ['a secret text'] : [])
    expect((await chatsOf(restored)).map(({ id }) => id).toSorted()).toEqual(
      [trip, chat, ...(history ? [notes] : [])].toSorted(),
    )

    await bob.online()
    for (const id of [trip, chat]) await inStep(id, restored, bob)
    await restored.say(trip, 'back')
    await restored.call('device.revoke', { device: alice.device, passphrase: 'pass' })
    await until(async () => (await bob.member(trip, alice.id)).devices.some(({ state }) => state === 'revoked'))
    expect(await restored.texts(trip)).toEqual(['a secret text', 'meanwhile', 'back'])
    expect(await restored.call('contact.list')).toMatchObject([{ name: 'Bobby' }])
    const { repo } = await restored.info(trip)
    await restored.stop()
    git(repo, 'fsck', '--strict')
  },
)

test('a wrong passphrase or a damaged backup changes nothing, and an old one brings nothing back', async () => {
  const [alice, bob] = await Promise.all(['Alice', 'Bob'].map(person))
  const chat = await befriend(alice, bob)
  const path = `${scratch()}/backup`
  await alice.call('backup.create', { path, passphrase: 'pass' })
  await alice.call('contact.block', { who: bob.id })
  const whole = readFileSync(path)
  expect(whole.includes('Alice') || whole.includes(stored(alice).account.seed)).toBe(false)

  const fresh = await engineAt(scratch())
  const before = readdirSync(fresh.home, { recursive: true })
  await fails(fresh.call('backup.restore', { path, passphrase: 'wrong' }), 'wrong-passphrase')
  const flipped = Buffer.from(whole)
  flipped[whole.length - 200] ^= 1
  for (const bytes of [
    flipped,
    whole.subarray(0, -21),
    whole.subarray(0, 40),
    Buffer.concat([whole, whole]),
    'text',
    '',
  ]) {
    writeFileSync(`${path}.bad`, bytes)
    await fails(fresh.call('backup.restore', { path: `${path}.bad`, passphrase: 'pass' }), 'bad-backup')
  }
  expect(readdirSync(fresh.home, { recursive: true })).toEqual(before)

  await fresh.call('backup.restore', { path, passphrase: 'pass' })
  const restored = await withAccount(fresh)
  await until(async () => (await chatsOf(restored)).length === 0)
  await settled(restored, alice)
  expect([await chatsOf(alice), existsSync(`${alice.home}/conversations/${chat}`)]).toEqual([[], false])
})
