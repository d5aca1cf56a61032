import { setTimeout } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { SimulatedNetwork } from '../../bench/support/simulated-network.ts'
import {
  bringIn,
  engineAt,
  group,
  inStep,
  person,
  personInProcess,
  requestsOf,
  withAccount,
} from '../support/people.ts'
import { scratch } from '../support/scratch.ts'
import { seeded } from '../support/story.ts'
import { until } from '../support/wait.ts'

const [RUNS, FIRST] = [Number(process.env.SIMULATION_RUNS ?? 2), Number(process.env.SEED ?? 1)]
const ACTS = ['say', 'say', 'say', 'say', 'split', 'heal', 'lose', 'restart', 'join', 'join', 'ban']

test.each(Array.from({ length: RUNS }, (_, at) => FIRST + at))(
  'twelve devices with splits, loss, delay, restarts, joins and bans converge: SEED=%i',
  async (seed) => {
    const { below, pick } = seeded(seed)
    const network = new SimulatedNetwork()
    const delays = seeded(seed + 1)
    network.delayMs = () => delays.below(20)
    const start = async (home, name = undefined) => withAccount(await engineAt(home, network.transport), name)
    const people = await Promise.all(Array.from({ length: 12 }, (_, n) => start(scratch(), `Person ${n}`)))
    const id = await group(...people.slice(0, 3))
    // Only the founder bans, and never an inviter, so that it is known who must end up in the group.
    const [invited, banned, sent] = [[], new Set(), []]
    const acceptAll = () =>
      Promise.all(
        people.map(
          async (each) => (await requestsOf(each)).length > 0 && each.call('request.accept', { conversation: id }),
        ),
      )

    for (let step = 0; step < 90; step++, await setTimeout(below(25))) {
      const [act, at] = [pick(ACTS), below(people.length)]
      const someone = people[at]
      if (act === 'split') {
        const sides = new Map(people.map(({ device }) => [device, below(3)]))
        network.split((a, b) => sides.get(a) !== sides.get(b))
      } else if (act === 'heal') network.split()
      else if (act === 'lose') network.lose((device) => device === someone.device)
      else if (act === 'restart') {
        await someone.stop()
        people[at] = await start(someone.home)
      } else if (act === 'join' && invited.length < 9) {
        invited.push(3 + invited.length)
        await people[below(3)].call('conversation.invite', { conversation: id, who: people[invited.at(-1)].card })
      } else if (
        act === 'ban' &&
        at >= 3 &&
        banned.size < 2 &&
        (await people[0].member(id, someone.id))?.role === 'member'
      ) {
        banned.add(at)
        await people[0].vote(id, 'ban', someone.id)
      } else
        await someone.say(id, `${step}`).then(
          ({ id: message }) => sent.push([at, message]),
          ({ code }) => expect(['unknown-conversation', 'syncing', 'banned']).toContain(code),
        )
      await acceptAll()
    }

    network.split()
    const members = [0, 1, 2, ...invited].filter((at) => !banned.has(at)).map((at) => people[at])
    // Turning the network off and on ends the back-off, which would only make this slower.
    for (const each of people) await each.offline().then(each.online)
    await until(
      async () =>
        (await acceptAll()) &&
        (await Promise.all(members.map((each) => each.call('conversation.list')))).every(({ length }) => length === 1),
    )
    await inStep(id, ...members)
    const views = await Promise.all(
      members.map(async (each) => [
        (await each.list(id)).map((line) => `${line.id} ${line.void}`),
        (await each.call('conversation.members', { conversation: id })).map((member) => member.id + member.role),
      ]),
    )
    for (const view of views) expect(view).toEqual(views[0])
    expect(views[0][0]).toEqual(
      expect.arrayContaining(sent.filter(([at]) => !banned.has(at)).map(([, message]) => `${message} false`)),
    )
  },
)

test.each(['before it began', 'half-way'])(
  'a clone whose source goes away %s continues from another member',
  async (when) => {
    const [alice, bob, carla] = await Promise.all(['Alice', 'Bob', 'Carla'].map(person))
    const { id } = await alice.call('conversation.create', { mode: 'invites-only' })
    await Promise.all(Array.from({ length: 3000 }, (_, n) => alice.say(id, `${n}`)))
    // Invited before Bob was a member, Carla can learn of him only during the clone.
    if (when === 'half-way') await alice.call('conversation.invite', { conversation: id, who: carla.card })
    await bringIn(id, alice, bob)
    await alice.call('conversation.invite', { conversation: id, who: carla.card })
    await until(async () => (await requestsOf(carla)).length === 1)
    await inStep(id, alice, bob)

    if (when === 'half-way') carla.subscribe(async ({ name }) => name === 'timeline' && alice.offline())
    else await alice.offline()
    await carla.call('request.accept', { conversation: id })
    await inStep(id, bob, carla)
    expect([(await carla.texts(id)).length, (await alice.member(id, carla.id)).role]).toEqual([3000, 'invited'])
  },
)

test('devices whose clocks are years ahead and behind connect, join and keep the order', async () => {
  const YEAR = 365 * 86_400_000
  const people = await Promise.all(
    [0, 7, -20].map((years) => personInProcess(`${years} years off`, { faults: { skewMs: years * YEAR } })),
  )
  const id = await group(people[1], people[0], people[2])
  const said = []
  for (const at of [0, 1, 2, 0, 2, 1, 0]) {
    await people[at].say(id, said[said.push(`${said.length}`) - 1])
    await inStep(id, ...people)
  }
  for (const each of people) expect(await each.texts(id)).toEqual(said)
  expect((await people[2].list(id)).at(-2).time).toBeGreaterThan(Date.now() + 6 * YEAR)
  // Names and addresses, which are numbered by the clock, still replace older ones.
  await people[2].call('account.update', { name: 'Renamed' })
  await until(async () => (await people[1].member(id, people[2].id)).name === 'Renamed')
})
