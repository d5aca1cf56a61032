/** In a checkout the command runs its source, but the window runs from `dist/`, which an edit or a pull leaves behind. */
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { WaggleError } from '../core/api/errors.ts'
import { print } from './output.ts'
import { PACKAGE } from './paths.ts'

const SOURCES = ['hooks', 'core', 'electron', 'renderer']

export function isStale(root: string): boolean {
  const stamp = join(root, 'dist', 'built-at')
  if (!existsSync(stamp)) return true
  const builtAt = Number(readFileSync(stamp, 'utf8'))
  // The change time, unlike the modification time, cannot be set into the past or the future by a copy.
  const changed = (...path: string[]): boolean =>
    (statSync(join(root, ...path), { throwIfNoEntry: false })?.ctimeMs ?? 0) > builtAt
  const holdsChange = (folder: string): boolean =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).some((name) => changed(folder, name))
  return changed('package-lock.json') || SOURCES.some(holdsChange)
}

export function refreshBuild(): void {
  const script = join(PACKAGE, 'scripts', 'build.ts')
  if (!existsSync(script) || !isStale(PACKAGE)) return
  print('Building the window, because its source changed.', process.stderr)
  // All of it goes to standard error: the first line of standard output is the window's address.
  if (spawnSync(process.execPath, [script, '--refresh'], { cwd: PACKAGE, stdio: ['ignore', 2, 2] }).status !== 0)
    throw new WaggleError('internal', 'The window could not be built. If a package is missing, run "npm ci".')
}
