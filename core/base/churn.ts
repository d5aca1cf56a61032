/**
 * V8 collects young objects when there are many, and a file's buffers are few and large. Left alone they pile up until
 * it collects the whole heap, which takes a hundred times as long.
 */
const COLLECT_AT = 2 * 1024 * 1024

let collect: (() => void) | undefined
let piled = 0

/** Only a process that is the engine's own is set up for this. */
export function collectYoungWith(how: () => void): void {
  collect = how
}

/** So many bytes of buffers were used once and dropped. */
export function churned(bytes: number): void {
  piled += bytes
  if (piled < COLLECT_AT) return
  piled = 0
  collect?.()
}
