import { setImmediate } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { gitObject } from '../../hooks/objects.ts'
import { deviceIn, rawPeer } from '../support/hostile.ts'
import { inStep, keepApart } from '../support/people.ts'
import { git } from '../support/scratch.ts'
import { idOf, Story } from '../support/story.ts'
import { until } from '../support/wait.ts'

/** Alice, Bob and Carla are admins, in that order of seniority, and Denys is a member. */
function threeAdmins() {
  const story = Story.with(['bob', 'carla', 'denys'])
  const whenAlone = story.heads
  story.decide('promote', 'bob')
  story.decide('promote', 'carla', ['alice/1', 'bob/1'])
  return { story, id: story.ledger.id, whenAlone }
}
const roleAt = async (engine, id, name) => (await engine.member(id, idOf(name)))?.role

test('a stranger cannot tell a conversation that exists from one that does not', async () => {
  const story = Story.with(['bob'])
  const [alice, id, absent] = [await deviceIn(story, 'alice/1'), story.ledger.id, 'f'.repeat(40)]
  const eve = await rawPeer('eve/1', alice)
  const answers = async (conversation) => {
    eve.want(conversation)
    eve.push(conversation, story.objects.values())
    await alice.say(id, 'secret')
    return (await eve.settled()).map(({ type, payload }) => [type, payload.length])
  }
  expect(await answers(id)).toEqual([
    ['closed', 0],
    ['closed', 0],
  ])
  expect(await answers(absent)).toEqual([
    ['closed', 0],
    ['closed', 0],
  ])
})

test('short frames are granted again in lumps, and more of them than a window holds get through', async () => {
  const story = Story.with(['bob'])
  const bob = await rawPeer('bob/1', await deviceIn(story, 'alice/1'))
  await bob.settled()
  const [before, count] = [bob.peer.connection.received(), 600]
  for (let n = 0; n < count; n++) {
    bob.peer.send({ type: 'unknown' }, { filler: 'x'.repeat(1000) })
    await setImmediate()
  }
  await bob.settled()
  // A grant takes 30 bytes.
  expect(bob.peer.connection.received() - before).toBeLessThan((count * 30) / 3)
})

test('a commit that breaks a rule is named, and nothing of its batch is kept', async () => {
  const story = Story.with(['bob'])
  const [alice, id] = [await deviceIn(story, 'alice/1'), story.ledger.id]
  const bob = await rawPeer('bob/1', alice)
  const good = story.tell({ by: 'bob/1', type: 'text' }).commit
  const forged = gitObject('commit', Buffer.from(good.object.data.toString().replace('hello', 'jello')))
  bob.push(id, [good.object, ...story.forge({ by: 'bob/1', type: 'text' }, { 'run.sh': 'x' }).objects])
  bob.push(id, [forged])
  await until(async () => (await alice.call('notice.list')).length === 2)
  expect((await alice.call('notice.list')).map(({ rule }) => rule).sort()).toEqual(['bad-signature', 'stray-file'])
  const { repo } = await alice.info(id)
  await alice.say(id, 'still here')
  expect(await alice.texts(id)).toEqual(['still here'])
  await alice.stop()
  expect(git(repo, 'fsck', '--strict', '--unreachable')).toBe('')
  expect(() => git(repo, 'cat-file', '-e', good.id)).toThrow()
})

test('a banned device reads and writes nothing more, through any member', async () => {
  const story = Story.with(['bob', 'denys'])
  story.tell({ by: 'denys/2', type: 'text', body: 'phone' })
  const id = story.ledger.id
  const [alice, bob, laptop, phone] = await Promise.all(
    ['alice/1', 'bob/1', 'denys/1', 'denys/2'].map((by) => deviceIn(story, by)),
  )
  for (const [a, b] of [
    [alice, bob],
    [laptop, bob],
    [phone, alice],
    [phone, bob],
    [phone, laptop],
  ])
    await a.connect(b)
  expect(await alice.vote(id, 'ban', phone.device)).toEqual({ resolved: true })
  await inStep(id, alice, bob, laptop)
  await laptop.say(id, 'after')
  await inStep(id, alice, bob, laptop)
  expect(await until(async () => (await phone.info(id)).removed)).toMatchObject({ kind: 'device-banned' })
  expect(await phone.texts(id)).toEqual(['phone'])
  await expect(phone.say(id, 'x')).rejects.toMatchObject({ code: 'banned' })
  await phone.stop()

  story.tell({ by: 'denys/2', type: 'text', body: 'backdated' })
  for (const member of [alice, bob, laptop]) {
    const thief = await rawPeer('denys/2', member)
    thief.want(id)
    thief.push(id, story.objects.values())
    const frames = (await thief.settled()).filter(({ type }) => type !== 'digests')
    expect(frames.map(({ type }) => type)).toEqual(['closed', 'closed'])
    expect(frames[0].payload.toString()).toContain('"action":"ban"')
    expect((await member.list(id)).flatMap(({ body }) => body ?? [])).toEqual(['phone', 'after'])
  }
})

test('votes cast apart add up, and the timeline, unread count and search follow the ban', async () => {
  const { story, id } = threeAdmins()
  const [alice, bob, carla, denys] = await Promise.all(
    ['alice/1', 'bob/1', 'carla/1', 'denys/1'].map((by) => deviceIn(story, by)),
  )
  keepApart(carla, bob)
  await denys.connect(carla)
  await denys.say(id, 'Spam café')
  await inStep(id, denys, carla)
  const seen = async () => [
    (await carla.info(id)).unread,
    (await carla.call('message.search', { query: '"CAFE' })).length,
    (await carla.info(id)).online,
  ]
  expect(await seen()).toEqual([1, 1, [denys.id]])
  for (const admin of [alice, bob]) expect(await admin.vote(id, 'ban', denys.id)).toEqual({ resolved: false })
  await alice.connect(bob)
  await until(async () => (await roleAt(alice, id, 'denys')) === 'banned')
  await carla.connect(alice)
  await inStep(id, alice, bob, carla)
  expect(await seen()).toEqual([0, 0, [alice.id]])
  expect((await alice.list(id)).find(({ body }) => body)).toMatchObject({ void: true, voidedBy: { action: 'ban' } })
  await until(async () => (await denys.info(id)).removed?.kind === 'banned')
})

test("the senior's ban wins a duel although the junior's arrived first", async () => {
  const { story, id } = threeAdmins()
  const base = story.heads
  const junior = story.decide('ban', 'alice', ['carla/1', 'bob/1'], base)
  const senior = story.decide('ban', 'bob', ['carla/1', 'alice/1'], base)
  const [denys, bob, alice] = [
    await deviceIn(story, 'denys/1', base),
    await deviceIn(story, 'bob/1', [junior]),
    await deviceIn(story, 'alice/1', [senior]),
  ]
  await bob.connect(denys)
  await until(async () => (await roleAt(denys, id, 'alice')) === 'banned')
  await alice.connect(denys)
  await until(async () => (await roleAt(denys, id, 'alice')) === 'admin')
  await inStep(id, alice, denys)
  expect(await roleAt(denys, id, 'bob')).toBe('banned')
  expect(await denys.call('notice.list')).toMatchObject([{ kind: 'voided', commit: senior.id }])
  await until(async () => (await bob.info(id)).removed && !(await alice.info(id)).removed)
})

test.each(['was only told of', 'holds'])("an owner who %s the thief's ban wins the swarm back", async (knows) => {
  const story = Story.with(['bob', 'carla'])
  story.tell({ by: 'alice/2', type: 'text', body: 'owner' })
  const [id, base] = [story.ledger.id, story.heads]
  story.decide('ban', 'alice/2')
  story.decide('ban', 'carla')
  story.tell({ by: 'alice/1', type: 'text', body: 'thief' })
  const [thief, bob] = [await deviceIn(story, 'alice/1'), await deviceIn(story, 'bob/1')]
  const owner = await deviceIn(story, 'alice/2', knows === 'holds' ? story.heads : base)
  await thief.connect(bob)
  await owner.connect(bob)
  await until(async () => (await owner.info(id)).removed)

  await owner.call('device.revoke', { device: thief.device })
  await until(async () => (await roleAt(bob, id, 'carla')) === 'member' && !(await owner.info(id)).removed)
  await owner.say(id, 'mine again')
  await inStep(id, owner, bob)
  expect(await bob.texts(id)).toEqual(['owner', 'mine again'])
  await until(async () => (await thief.info(id)).removed?.kind === 'revoked')
})

test("a revocation waits to catch up, so that it voids none of the device's honest work", async () => {
  const story = Story.with(['bob'])
  const [id, stale] = [story.ledger.id, [story.tell({ by: 'alice/2', type: 'text', body: 'first' })]]
  story.tell({ by: 'alice/1', type: 'text', body: 'honest' })
  const [owner, bob] = [await deviceIn(story, 'alice/2', stale), await deviceIn(story, 'bob/1')]
  await owner.call('device.revoke', { device: idOf('alice/1') })
  expect((await owner.info(id)).heads).toEqual([stale[0].id])
  await owner.connect(bob)
  await until(async () => (await bob.member(id, owner.id)).devices.some(({ state }) => state === 'revoked'))
  expect(await bob.texts(id)).toEqual(['first', 'honest'])
})

test('someone who joined on the other side of a split gets in with a proof', async () => {
  const story = Story.with(['bob'])
  const alice = await deviceIn(story, 'alice/1')
  story.tell({ by: 'bob/1', type: 'invite', target: 'eve' })
  for (let n = 0; n < 80; n++) story.tell({ by: 'bob/1', type: 'text' })
  story.tell({ by: 'eve/1', type: 'join' })
  const eve = await deviceIn(story, 'eve/1')
  await eve.connect(alice)
  await inStep(story.ledger.id, alice, eve)
  expect(await roleAt(alice, story.ledger.id, 'eve')).toBe('member')
})

test('someone whose invitation turned out void is told, and is back after a new one', async () => {
  const story = Story.with(['denys'])
  const [id, base] = [story.ledger.id, story.heads]
  story.tell({ by: 'denys/1', type: 'invite', target: 'eve' })
  const join = story.tell({ by: 'eve/1', type: 'join' })
  story.decide('ban', 'denys', ['alice/1'], base)
  const [alice, eve] = [await deviceIn(story, 'alice/1'), await deviceIn(story, 'eve/1', [join])]
  await eve.connect(alice)
  expect(await until(async () => (await eve.info(id)).removed)).toMatchObject({ kind: 'not-member', proven: false })
  await alice.call('conversation.invite', { conversation: id, who: eve.id })
  await until(async () => (await roleAt(alice, id, 'eve')) === 'member')
  await eve.say(id, 'in for real')
  await inStep(id, alice, eve)
  expect(await alice.texts(id)).toEqual(['in for real'])
})

const REMOVALS = {
  'banned founder': (story) => story.decide('ban', 'alice', ['bob/1', 'carla/1']),
  'revoked device': (story) => story.tell({ by: 'alice/2', type: 'revoke', target: 'alice/1' }),
}
/** Each writes on the commits from when Alice was the only admin, and returns the device that offers them. */
const COMEBACKS = {
  'a ban of those who removed it': (story, old) => story.decide('ban', 'bob', ['alice/1'], old) && 'alice/1',
  "a ban of the owner's other device": (story, old) => story.decide('ban', 'alice/2', ['alice/1'], old) && 'alice/1',
  'a new account': (story, old) =>
    story.tell({ by: 'eve/1', type: 'join' }, [story.tell({ by: 'alice/1', type: 'invite', target: 'eve' }, old)]) &&
    'eve/1',
}
const ATTACKS = [
  ...Object.keys(REMOVALS).flatMap((who) => Object.entries(COMEBACKS).map(([how, attack]) => [who, how, attack])),
  [
    'banned founder',
    'a revocation of the device that promoted the others',
    (story, old) => story.tell({ by: 'alice/3', type: 'revoke', target: 'alice/1' }, old) && 'alice/3',
  ],
]
test.each(ATTACKS)('a %s does not get back in by %s', async (who, _, attack) => {
  const { story, id, whenAlone } = threeAdmins()
  const removal = REMOVALS[who](story)
  const denys = await deviceIn(story, 'denys/1')
  const intruder = await rawPeer(attack(story, whenAlone), denys)
  intruder.push(id, story.objects.values())
  intruder.want(id)
  expect((await intruder.settled()).map(({ type }) => type)).toEqual(['closed', 'closed'])
  expect((await denys.info(id)).heads).toEqual([removal.id])
})
