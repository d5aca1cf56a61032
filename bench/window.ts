/** The window in Chromium, on a large home. See docs/speed.md. */
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { parseArgs } from 'node:util'
import { chromium } from 'playwright-core'
import { systemChromium } from '../test/support/programs.ts'
import { median, percentile, round, sleep, until } from './support/measure.ts'
import { launch, Subject, together } from './support/process.ts'

const { tiny } = parseArgs({ options: { tiny: { type: 'boolean' } } }).values
const size = tiny
  ? { messages: 300, conversations: 3, catchUp: 300, idleMs: 200, keys: 5 }
  : { messages: 100_000, conversations: 200, catchUp: 50_000, idleMs: 30_000, keys: 100 }

const [alice, bob] = await Promise.all([Subject.create('Alice'), Subject.create('Bob')])
const shared = await together(alice, bob)
await alice.call('conversation.update', { conversation: shared, title: 'Shared' })
for (let n = 2; n < size.conversations; n++)
  await alice.write(
    (await alice.call('conversation.create', { mode: 'public', title: `Group ${n}` })).id,
    'small',
    0,
    10,
  )
await alice.write(
  (await alice.call('conversation.create', { mode: 'public', title: 'Long' })).id,
  'long',
  0,
  size.messages,
)
await alice.stop()
await bob.call('network.set', { mode: 'off' })
await bob.write(shared, 'missed', 0, size.catchUp)

const engine = launch(alice.home, 'ui')
const [url] = await once(createInterface(engine.stdout as Readable), 'line')
const browser = await chromium.launch({ executablePath: systemChromium(), args: ['--disable-gpu'] })
const page = await browser.newPage({ viewport: { width: 1100, height: 740 } })
await page.goto(url)
await page.getByRole('navigation').getByText('Long', { exact: true }).waitFor()

/** From the click until a frame with the conversation's messages has been painted. */
const open = (title: string): Promise<number> =>
  page.evaluate(async (title) => {
    const frame = (): Promise<unknown> => new Promise(requestAnimationFrame)
    const began = performance.now()
    ;[...document.querySelectorAll<HTMLElement>('.sidebar bdi')].find((each) => each.textContent === title)?.click()
    do await frame()
    while (
      !document.querySelector('main h1')?.textContent.includes(title) ||
      ![...document.querySelectorAll('article')].some((each) => each.checkVisibility({ visibilityProperty: true }))
    )
    await new Promise((resolve) => setTimeout(resolve))
    return performance.now() - began
  }, title)

type Probes = { longTasks: number[]; keys: number[] }
await page.evaluate(() => {
  const probes: Probes = { longTasks: [], keys: [] }
  Object.assign(window, { probes })
  new PerformanceObserver((list) =>
    probes.longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ entryTypes: ['longtask'] })
  // From the key going down until the frame that shows it is done.
  addEventListener(
    'keydown',
    ({ timeStamp }) => requestAnimationFrame(() => setTimeout(() => probes.keys.push(performance.now() - timeStamp))),
    true,
  )
})
const taken = (): Promise<Probes> =>
  page.evaluate(() => {
    const { longTasks, keys } = (window as unknown as { probes: Probes }).probes
    return { longTasks: longTasks.splice(0), keys: keys.splice(0) }
  })
const spread = (values: readonly number[]): object => ({
  median: round(median(values)),
  p95: round(percentile(values, 0.95)),
  most: round(percentile(values, 1)),
})

const opens: number[] = []
for (let n = 0; n < 11; n++, await sleep(200)) {
  await open('Group 2')
  await sleep(200)
  opens.push(await open('Long'))
}
await page.keyboard.type('x'.repeat(size.keys), { delay: 60 })
const { keys } = await taken()

await page.mouse.move(700, 300)
for (let n = 0; n < size.keys * 3; n++, await sleep(16)) await page.mouse.wheel(0, -300)
const { longTasks: scrolling } = await taken()

await open('Shared')
await taken()
await bob.call('network.set', { mode: 'loopback' })
const { heads } = await bob.call('conversation.info', { conversation: shared })
const delivered = async (): Promise<boolean> =>
  (await bob.call('message.get', { conversation: shared, message: heads[0] ?? '' })).delivery !== 'local'
await until('the catch-up', () => page.keyboard.press('x').then(delivered), 60)
const during = await taken()

await open('Long')
await sleep(tiny ? 0 : 10_000)
const session = await browser.newBrowserCDPSession()
/** In seconds, for each kind of process of the browser, and for the engine. Linux only. */
async function cpu(): Promise<Record<string, number>> {
  const { processInfo } = await session.send('SystemInfo.getProcessInfo')
  const [user = 0, system = 0] = readFileSync(`/proc/${engine.pid}/stat`, 'utf8')
    .replace(/.*\) /, '')
    .split(' ')
    .slice(11, 13)
    .map(Number)
  const used: Record<string, number> = {}
  for (const { type, cpuTime } of [...processInfo, { type: 'engine', cpuTime: (user + system) / 100 }])
    for (const name of [type, 'all']) used[name] = (used[name] ?? 0) + cpuTime
  return used
}
async function idle(): Promise<object> {
  const before = await cpu()
  await sleep(size.idleMs)
  return Object.fromEntries(
    Object.entries(await cpu()).map(([name, used]) => [
      name,
      round(((used - (before[name] ?? 0)) * 100_000) / size.idleMs),
    ]),
  )
}
console.log({
  ...size,
  openMs: spread(opens),
  keyMs: spread(keys),
  scrollingTasksOver50Ms: scrolling,
  duringCatchUp: {
    keyMs: spread(during.keys),
    tasksOver50Ms: during.longTasks.length,
    longest: Math.max(0, ...during.longTasks),
  },
  idlePercentOfACore: await idle(),
})
await browser.close()
process.exit()
