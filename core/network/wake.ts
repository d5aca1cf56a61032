const BEAT_MS = 2000
/** A beat this late means that the machine slept, or the process was stopped. */
const SLEPT_MS = 5000

/** Calls back when the machine has slept, or `addresses` gives something else. Returns a function that stops it. */
export function watchSurroundings(addresses: () => string[], onChange: (why: 'woke' | 'moved') => void): () => void {
  // The wall clock, because the monotonic one stands still during sleep. A clock that is set costs one needless check.
  let [then, where] = [Date.now(), addresses().join()]
  const timer = setInterval(() => {
    const [now, here] = [Date.now(), addresses().join()]
    if (here !== where) onChange('moved')
    else if (Math.abs(now - then) > BEAT_MS + SLEPT_MS) onChange('woke')
    ;[then, where] = [now, here]
  }, BEAT_MS)
  return () => clearInterval(timer)
}
