const BETWEEN_RUNS_MS = 40

/** Runs `work` one at a time, and once more if it was asked for meanwhile: a burst of requests costs two runs. */
export function coalesce(work: () => Promise<unknown>): () => void {
  let [running, wanted] = [false, false]
  return async () => {
    wanted = true
    if (running) return
    running = true
    try {
      while (wanted) {
        wanted = false
        await work()
        await new Promise((resolve) => setTimeout(resolve, BETWEEN_RUNS_MS))
      }
    } finally {
      running = false
    }
  }
}
