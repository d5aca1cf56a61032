import { expect, test } from 'vitest'
import { signalFrame, signalStatement } from '../../core/extensions/calls/frames.ts'
import { LIMITS } from '../../hooks/limits.ts'
import { deviceIn, rawPeer } from '../support/hostile.ts'
import { befriend, engineAt, group, inStep, linked, person, personInProcess, withAccount } from '../support/people.ts'
import { git } from '../support/scratch.ts'
import { keyOf, Story } from '../support/story.ts'
import { until } from '../support/wait.ts'

const callsOf = (someone, conversation) => someone.call('call.list', { conversation })
const rings = async (someone) => (await callsOf(someone)).some(({ ringing }) => ringing)
const inCall = async (someone) => (await callsOf(someone))[0]?.participants.map(({ name }) => name).sort() ?? []
const lastCall = async (someone, conversation) => (await someone.list(conversation)).findLast(({ call }) => call)?.call
const ended = (someone, conversation) =>
  until(async () => {
    const call = await lastCall(someone, conversation)
    return call?.duration !== undefined && call
  })
const signals = ({ events }) => events.flatMap(({ name, params }) => (name === 'signal' ? [params.data] : []))

async function ring(caller, conversation) {
  const { uri } = await caller.call('call.start', { conversation })
  await caller.call('call.join', { uri })
  return uri
}
async function join(someone, uri) {
  await until(async () => (await callsOf(someone)).some((call) => call.uri === uri && call.hostOnline))
  return (await someone.call('call.join', { uri })).session
}

test('a call is in the history, can be joined late, left and joined again, and ends with its duration', async () => {
  const [alice, bob, carla] = await Promise.all(['Alice', 'Bob', 'Carla'].map(person))
  const conversation = await group(alice, bob, carla)
  await carla.offline()
  const uri = await ring(alice, conversation)
  expect(uri).toMatch(new RegExp(`^${alice.id}/${alice.device}/${conversation}/\\d+$`))
  await until(() => rings(bob))
  expect(await rings(alice)).toBe(false)
  await bob.call('contact.block', { who: alice.id })
  expect(await callsOf(bob)).toMatchObject([{ uri, ringing: false }])
  await bob.call('contact.unblock', { who: alice.id })
  expect(await rings(bob)).toBe(true)
  await join(bob, uri)
  await carla.online()
  await join(carla, uri)
  await until(async () => (await inCall(bob)).join() === 'Alice,Bob,Carla')
  await carla.call('call.leave', { uri })
  await until(async () => (await inCall(bob)).join() === 'Alice,Bob')
  await join(carla, uri)
  await until(async () => (await inCall(bob)).length === 3)

  const second = await bob.call('call.start', { conversation })
  await until(async () => (await callsOf(carla, conversation)).length === 2)
  await expect(carla.call('call.end', { uri })).rejects.toMatchObject({ code: 'not-admin' })
  await alice.call('call.end', { uri })
  await until(async () => (await callsOf(carla, conversation)).map((call) => call.uri).join() === second.uri)
  await expect(carla.call('call.stay', { uri })).rejects.toMatchObject({ code: 'unknown-call' })
  await expect(carla.call('call.join', { uri })).rejects.toMatchObject({ code: 'unknown-call' })
  const lines = (await carla.list(conversation)).flatMap(({ call }) => call ?? [])
  expect(lines).toMatchObject([{ uri, going: false, missed: false }, { going: true }])
  expect(lines[0].duration).toBeGreaterThan(0)
  const { repo } = await alice.info(conversation)
  await until(() => git(repo, 'log', '--all', '--format=%s').includes(`"duration":${lines[0].duration}`))
})

test('it rings on all own devices until one answers or declines, and a busy person is not rung', async () => {
  const [alice, bob, carla] = await Promise.all(['Alice', 'Bob', 'Carla'].map(person))
  const conversation = await befriend(alice, bob)
  const other = await befriend(carla, bob)
  const phone = await linked(bob)
  await until(async () => (await phone.call('conversation.list')).length === 2)
  await inStep(conversation, alice, bob, phone)
  const bothRing = (wanted) => until(async () => (await rings(bob)) === wanted && (await rings(phone)) === wanted)

  let uri = await ring(alice, conversation)
  await bothRing(true)
  await phone.call('call.decline', { uri })
  await bothRing(false)
  expect(await ended(alice, conversation)).toMatchObject({ outcome: 'declined' })

  uri = await ring(alice, conversation)
  await bothRing(true)
  await alice.call('call.leave', { uri })
  await until(async () => (await lastCall(bob, conversation)).missed)

  uri = await ring(alice, conversation)
  await bothRing(true)
  await join(bob, uri)
  await bothRing(false)
  await ring(carla, other)
  expect(await ended(carla, other)).toMatchObject({ outcome: 'busy' })
  await bob.call('call.leave', { uri })
  expect(await ended(alice, conversation)).toMatchObject({ uri, outcome: undefined, missed: false })
})

test('the device that an admin named hosts calls, and the caller does when it is away', async () => {
  const [alice, bob, server] = await Promise.all(['Alice', 'Bob', 'Server'].map(person))
  const conversation = await group(alice, bob, server)
  await expect(bob.call('conversation.update', { conversation, callHost: bob.device })).rejects.toMatchObject({
    code: 'not-admin',
  })
  await alice.call('conversation.update', { conversation, callHost: server.device })
  await inStep(conversation, alice, bob, server)
  const uri = await ring(bob, conversation)
  expect(uri.split('/')[1]).toBe(server.device)
  await join(alice, uri)
  await bob.call('call.leave', { uri })
  await alice.call('call.leave', { uri })
  await ended(bob, conversation)
  await server.stop()
  expect((await ring(bob, conversation)).split('/')[1]).toBe(bob.device)
})

test('a call whose host was killed never rings from the history, and is closed when the host returns', async () => {
  const [alice, bob] = [await personInProcess('Alice'), await person('Bob')]
  const carla = await person('Carla')
  const conversation = await group(alice, bob, carla)
  await carla.offline()
  await ring(alice, conversation)
  await until(() => rings(bob))
  await alice.stop('SIGKILL')
  await until(async () => !(await rings(bob)))
  await carla.online()
  await inStep(conversation, bob, carla)
  const [call] = await callsOf(carla)
  expect(call).toMatchObject({ ringing: false, hostOnline: false })
  await expect(carla.call('call.join', { uri: call.uri })).rejects.toMatchObject({ code: 'unreachable' })
  await (await withAccount(await engineAt(alice.home))).connect(bob)
  await ended(carla, conversation)
  expect(await callsOf(carla)).toEqual([])
})

test('signals pass only between participants, signed by their device, and a ban drops one at once', async () => {
  const story = Story.with(['bob', 'eve'])
  const conversation = story.ledger.id
  const [alice, bob, eve] = await Promise.all(['alice/1', 'bob/1', 'eve/1'].map((by) => deviceIn(story, by)))
  for (const guest of [bob, eve]) await guest.connect(alice)
  const uri = await ring(alice, conversation)
  const [to, from] = [await join(bob, uri), await join(eve, uri)]
  await until(async () => (await inCall(bob)).length === 3)
  await eve.call('call.signal', { uri, to, data: 'offer' })
  await until(() => signals(bob).length === 1)

  const stranger = await rawPeer('mallory/1', alice)
  const unsigned = { uri, from, to, data: 'forged' }
  stranger.peer.send(signalFrame, {
    ...unsigned,
    signature: keyOf('mallory/1').sign(signalStatement(unsigned)).toString('hex'),
  })
  stranger.peer.send({ type: 'call?' }, { n: 1, question: { act: 'join', uri, session: 'a'.repeat(32) } })
  expect(await until(() => stranger.frames.find(({ type }) => type === 'call'))).toMatchObject({
    refusal: { code: 'not-member' },
  })

  await alice.vote(conversation, 'ban', eve.id)
  expect(await inCall(alice)).toEqual(['alice', 'bob'])
  await until(async () => (await inCall(bob)).length === 2 && (await callsOf(eve)).length === 0)
  await alice.call('call.signal', { uri, to, data: 'last' })
  await until(() => signals(bob).length === 2)
  expect(signals(bob)).toEqual(['offer', 'last'])
})

test('a request to host that comes twice starts one call, which nobody else can claim', async () => {
  const story = Story.with(['bob', 'eve'])
  const conversation = story.ledger.id
  const alice = await deviceIn(story, 'alice/1')
  await alice.call('conversation.update', { conversation, callHost: alice.device })
  const question = { act: 'host', uri: `${alice.id}/${alice.device}/${conversation}/1` }
  const answerTo = (asker, n) => {
    asker.peer.send({ type: 'call?' }, { n, question })
    return until(() => asker.frames.find((frame) => frame.type === 'call' && frame.n === n))
  }
  const [bob, eve] = [await rawPeer('bob/1', alice), await rawPeer('eve/1', alice)]
  for (let n = 0; n <= LIMITS.callsPerAccount; n++) expect(await answerTo(bob, n)).toMatchObject({ answer: true })
  expect(await answerTo(eve, 0)).toHaveProperty('refusal')
})

test('a host cannot put its own words, and so its own fingerprint, in the mouth of a participant', async () => {
  const story = Story.with(['bob', 'carla'])
  const conversation = story.ledger.id
  const [alice, bob] = await Promise.all(['alice/1', 'bob/1'].map((by) => deviceIn(story, by)))
  await bob.connect(alice)
  const { uri } = await alice.call('call.start', { conversation })
  await inStep(conversation, alice, bob)
  // A host that stops ends its calls, and Bob must not hear of that.
  await alice.offline()
  await alice.stop()
  const host = await rawPeer('alice/1', bob)
  host.peer.send({ type: 'heads' }, { conversations: [{ conversation, heads: (await bob.info(conversation)).heads }] })
  await host.settled()
  const joined = bob.call('call.join', { uri })
  const { n, question } = await until(() => host.frames.find(({ type }) => type === 'call?'))
  const carla = { account: keyOf('carla').id, device: keyOf('carla/1').id, session: 'c'.repeat(32) }
  const participants = [carla, { account: bob.id, device: bob.device, session: question.session }]
  host.peer.send({ type: 'call-room' }, { uri, participants, ringing: false, settled: [] })
  host.peer.send({ type: 'call' }, { n, answer: true })
  await joined
  for (const signer of ['alice/1', 'carla/1']) {
    const unsigned = { uri, from: carla.session, to: question.session, data: `by ${signer}` }
    host.peer.send(signalFrame, {
      ...unsigned,
      signature: keyOf(signer).sign(signalStatement(unsigned)).toString('hex'),
    })
  }
  await host.settled()
  expect(signals(bob)).toEqual(['by carla/1'])
})

test('limits: participants, calls of one account, and the size of a signal', async () => {
  const names = Array.from({ length: LIMITS.callParticipants }, (_, n) => `guest${n}`)
  const story = Story.with(names)
  const conversation = story.ledger.id
  const alice = await deviceIn(story, 'alice/1')
  const uri = await ring(alice, conversation)
  const answers = []
  for (const [n, name] of names.entries()) {
    const guest = await rawPeer(`${name}/1`, alice)
    guest.peer.send({ type: 'call?' }, { n, question: { act: 'join', uri, session: String(n).repeat(32) } })
    answers.push((await until(() => guest.frames.find(({ type }) => type === 'call'))).refusal?.code)
  }
  expect(answers).toEqual([...Array(LIMITS.callParticipants - 1).fill(undefined), 'call-full'])

  const signal = (bytes) => alice.call('call.signal', { uri, to: '0'.repeat(32), data: 'x'.repeat(bytes) })
  await signal(LIMITS.callSignalBytes)
  await expect(signal(LIMITS.callSignalBytes + 1)).rejects.toMatchObject({ code: 'invalid-params' })
  for (let n = 1; n < LIMITS.callsPerAccount; n++) await alice.call('call.start', { conversation })
  await expect(alice.call('call.start', { conversation })).rejects.toMatchObject({ code: 'too-large' })
})
