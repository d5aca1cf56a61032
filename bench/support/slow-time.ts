/**
 * Makes this process's timers and clocks run `factor` times slower. A thousand engines on one thread do a second's work
 * in many seconds, and would otherwise take each other for dead, and repair what is still on its way.
 */
export function slowTime(factor: number): void {
  const { setTimeout, setInterval } = globalThis
  const [now, date] = [performance.now.bind(performance), Date.now]
  const start = date()
  const slowed =
    (timer: typeof setTimeout) =>
    (run: () => void, ms = 0) =>
      timer(run, ms * factor)
  Object.assign(globalThis, { setTimeout: slowed(setTimeout), setInterval: slowed(setInterval as typeof setTimeout) })
  performance.now = () => now() / factor
  Date.now = () => Math.floor(start + (date() - start) / factor)
}
