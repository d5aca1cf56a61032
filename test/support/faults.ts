/**
 * Loaded into an engine's process before anything else. `skewMs` sets its clock wrong. With `flushed`, every flush
 * is recorded in that folder, so that `cutPower` can rebuild a home from nothing but what was flushed.
 */
import { copyFileSync, fstatSync, lstatSync, readdirSync, renameSync, writeFileSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { identityOf } from './power.ts'

const { skewMs, flushed } = JSON.parse(process.env.FAULTS)

if (skewMs) {
  const { now } = Date
  Date.now = () => now() + skewMs
}

if (flushed) {
  const sample = await open(import.meta.filename)
  const prototype = Object.getPrototypeOf(sample)
  await sample.close()
  let count = 0
  for (const name of ['sync', 'datasync']) {
    const flush = prototype[name]
    // A flush promises what was written before it began, and promises it only once it has ended.
    prototype[name] = async function () {
      const [path, stats, copy] = [
        `/proc/self/fd/${this.fd}`,
        fstatSync(this.fd, { bigint: true }),
        `${flushed}/${process.pid}-${count++}`,
      ]
      if (stats.isDirectory()) {
        const entries = readdirSync(path).flatMap((entry) => {
          const found = lstatSync(`${path}/${entry}`, { bigint: true, throwIfNoEntry: false })
          return found && !found.isSocket() ? [[entry, identityOf(found), found.isDirectory()]] : []
        })
        writeFileSync(copy, JSON.stringify(entries))
      } else copyFileSync(path, copy)
      await flush.call(this)
      renameSync(copy, `${flushed}/${identityOf(stats)}`)
    }
  }
}
