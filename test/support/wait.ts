import { setTimeout } from 'node:timers/promises'

/** Polls until the condition gives something truthy, and returns that. The deadline only ends a test that is stuck. */
export async function until<T>(condition: () => T | Promise<T>, what = condition.toString()): Promise<NonNullable<T>> {
  const deadline = Date.now() + Number(process.env.PATIENCE ?? 60_000)
  for (let pause = 5; ; pause = Math.min(pause * 2, 100)) {
    const value = await condition()
    if (value) return value
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`)
    await setTimeout(pause)
  }
}
