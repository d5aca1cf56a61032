export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms))

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / (values.length || 1)

export const percentile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ?? Number.NaN

export const median = (values: readonly number[]): number => percentile(values, 0.5)

export const round = (value: number): number => Number(value.toPrecision(3))

export async function until(
  what: string,
  condition: () => Promise<unknown> | unknown,
  pauseMs = 20,
  mostMs = 600_000,
): Promise<void> {
  for (const deadline = performance.now() + mostMs; !(await condition()); await sleep(pauseMs))
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`)
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now()
  await work()
  return performance.now() - began
}

/** The time of each of several runs, one after another. */
export async function times(count: number, work: (n: number) => Promise<unknown>): Promise<number[]> {
  const all: number[] = []
  for (let n = 0; n < count; n++) all.push(await timed(() => work(n)))
  return all
}
