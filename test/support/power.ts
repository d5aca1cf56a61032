import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'

export const identityOf = ({ ino, birthtimeNs }) => `${ino}-${birthtimeNs}`
const identityAt = (path) => identityOf(statSync(path, { bigint: true }))

/** Takes all that is in a folder now as flushed. */
export function takeAsFlushed(folder, flushed) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => !entry.isSocket())
  for (const entry of entries) {
    const path = `${folder}/${entry.name}`
    if (entry.isDirectory()) takeAsFlushed(path, flushed)
    else copyFileSync(path, `${flushed}/${identityAt(path)}`)
  }
  writeFileSync(
    `${flushed}/${identityAt(folder)}`,
    JSON.stringify(entries.map((entry) => [entry.name, identityAt(`${folder}/${entry.name}`), entry.isDirectory()])),
  )
}

/**
 * The worst that a power cut may do: each folder has the names of its last flush, and each file the bytes of its own.
 * SQLite's flushes are not seen, so the index goes back to how it was when `takeAsFlushed` was called, or is empty.
 */
export function cutPower(home, flushed) {
  const rebuild = (path, identity, isFolder) => {
    const record = `${flushed}/${identity}`
    if (!isFolder) return writeFileSync(path, existsSync(record) ? readFileSync(record) : '')
    mkdirSync(path)
    for (const [name, ...rest] of existsSync(record) ? JSON.parse(readFileSync(record, 'utf8')) : [])
      rebuild(`${path}/${name}`, ...rest)
  }
  const root = identityAt(home)
  rmSync(home, { recursive: true })
  rebuild(home, root, true)
}
