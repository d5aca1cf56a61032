import { expect, test } from 'vitest'
import { engineAt, group, inStep, person, withAccount } from '../support/people.ts'
import { seeded } from '../support/story.ts'
import { until } from '../support/wait.ts'

const RUNS = Number(process.env.CHURN_RUNS ?? 2)

test.each(Array.from({ length: RUNS }, (_, at) => at + 1))(
  'engines that come, go and restart converge, seed %i',
  async (seed) => {
    const { below, pick } = seeded(seed)
    const people = await Promise.all(['Alice', 'Bob', 'Carla', 'Denys', 'Eve'].map(person))
    const id = await group(...people)
    const eve = people[4].id
    const sent = []
    for (let step = 0; step < 80; step++) {
      const at = below(people.length)
      const act = pick(['say', 'say', 'say', 'say', 'say', 'offline', 'online', 'restart', 'vote'])
      if (act === 'restart') {
        await people[at].stop()
        people[at] = await withAccount(await engineAt(people[at].home))
      } else if (act === 'vote')
        await people[0].vote(id, (await people[0].member(id, eve)).role === 'banned' ? 'unban' : 'ban', eve)
      else if (act !== 'say') await people[at][act]()
      else
        await people[at].say(id, `${step}`).then(
          (message) => sent.push(message.id),
          (error) => expect([at, error.code]).toEqual([4, 'banned']),
        )
    }
    if ((await people[0].member(id, eve)).role === 'banned') await people[0].vote(id, 'unban', eve)
    for (const each of people) await each.online()
    for (const each of people.slice(1)) await each.connect(people[0])
    await inStep(id, ...people)
    await until(async () => !(await people[4].info(id)).removed)
    const views = await Promise.all(
      people.map(async (each) => (await each.list(id)).map((line) => `${line.id} ${line.void}`)),
    )
    for (const view of views) expect(view).toEqual(views[0])
    expect(views[0].map((line) => line.slice(0, 40))).toEqual(expect.arrayContaining(sent))
  },
)
