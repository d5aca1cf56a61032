/** The command can run from its source, but the window needs `dist/`, which an edit or a pull leaves behind. */
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { isStale } from '../bin/stale.js'
import { WaggleError } from '../core/api/errors.ts'
import { print } from './output.ts'
import { PACKAGE } from './paths.ts'

export function refreshBuild(): void {
  const script = join(PACKAGE, 'scripts', 'build.ts')
  if (!existsSync(script) || !isStale(PACKAGE)) return
  print('Building the window, because its source changed.', process.stderr)
  // All of it goes to standard error: the first line of standard output is the window's address.
  if (spawnSync(process.execPath, [script, '--refresh'], { cwd: PACKAGE, stdio: ['ignore', 2, 2] }).status !== 0)
    throw new WaggleError('internal', 'The window could not be built. If a package is missing, run "npm ci".')
}
