/** What a mesh call costs each participant, with Chromium's fake camera. Linux, as root. See docs/speed.md. */
import { execFileSync, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { chromium, type Page } from 'playwright-core'
import { mediaIn, watchMedia } from '../test/support/media.ts'
import { systemChromium } from '../test/support/programs.ts'
import { mean, round, sleep, until } from './support/measure.ts'
import { launch, Subject } from './support/process.ts'

// WebRTC tries every interface, so it gets a network that has only loopback.
if (!process.env.WAGGLE_BENCH_INSIDE) {
  const env = { ...process.env, WAGGLE_BENCH_INSIDE: '1' }
  process.exit(spawnSync('unshare', ['--net', ...process.argv], { stdio: 'inherit', env }).status ?? 1)
}
execFileSync('ip', ['link', 'set', 'lo', 'up'])

const [most, seconds] = [Number(process.argv[2] ?? 8), Number(process.argv[3] ?? 8)]
const people = await Promise.all(Array.from({ length: most }, (_, n) => Subject.create(`Person ${n}`)))
const [founder, ...guests] = people as [Subject, ...Subject[]]
const { id: conversation } = await founder.call('conversation.create', { mode: 'invites-only', title: 'Bench' })
for (const guest of guests) await founder.invite(conversation, guest).then(() => guest.accept(conversation))

const args = [
  '--disable-gpu',
  '--use-fake-device-for-media-stream',
  '--use-fake-ui-for-media-stream',
  '--allow-loopback-in-peer-connection',
]
const browser = await chromium.launch({ executablePath: systemChromium(), args })
const session = await browser.newBrowserCDPSession()
const cpu = async (): Promise<number> =>
  (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0)
const press = (page: Page, name: string | RegExp): Promise<void> =>
  page.getByRole('button', { name }).first().click({ timeout: 120_000 })

console.log(
  '| call | % of a core each | kbit/s received each | frames a second in a tile | audio lost % |\n| --- | --- | --- | --- | --- |',
)
for (const kind of ['Voice', 'Video']) {
  const pages: Page[] = []
  // All participants share this machine, and eight with video are more than two cores can connect.
  for (const { home } of people.slice(0, kind === 'Video' ? 6 : most)) {
    const [url] = await once(createInterface(launch(home, 'ui').stdout as Readable), 'line')
    const page = await browser.newPage({ viewport: { width: 900, height: 600 } })
    await page.goto(url)
    await watchMedia(page)
    await press(page, 'Bench')
    await press(
      page,
      pages.push(page) === 1 ? `${kind} call` : kind === 'Video' ? /with video|Join call/ : /Answer|Join call/,
    )
    const size = pages.length
    if (![2, 3, 4, 6, 8].includes(size)) continue
    const read = async () => (await Promise.all(pages.map(mediaIn))).flat()
    await until(
      'all legs',
      async () => (await read()).filter(({ samples }) => samples > 0).length === size * (size - 1),
      500,
    )
    await sleep(seconds * 500)
    const [before, spent, began] = [await read(), await cpu(), performance.now()]
    await sleep(seconds * 1000)
    const [after, used, took] = [await read(), (await cpu()) - spent, (performance.now() - began) / 1000]
    const rate = (name: keyof (typeof after)[number]): number =>
      mean(after.map((leg, at) => leg[name] - (before[at]?.[name] ?? 0))) / took
    const figures = [
      (100 * used) / took / size,
      (rate('bytes') * (size - 1)) / 125,
      rate('frames'),
      (100 * rate('concealed')) / rate('samples'),
    ]
    console.log(`| ${kind}, ${size} | ${figures.map(round).join(' | ')} |`)
  }
  for (const { uri } of await founder.call('call.list', { conversation })) await founder.call('call.end', { uri })
  for (const page of pages) await page.close()
}
await browser.close()
process.exit()
