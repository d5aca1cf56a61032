#!/usr/bin/env node
// Only a launcher: it must run on Node 20, and hands over to a Node that is new enough.
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import module from 'node:module'
import { constants } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isStale } from './stale.js'

function newerNode() {
  try {
    const folder = dirname(module.createRequire(import.meta.url).resolve('node/package.json'))
    return ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find(existsSync)
  } catch {
    return undefined
  }
}

if (Number.parseInt(process.versions.node, 10) >= 24) {
  const root = fileURLToPath(new URL('..', import.meta.url))
  // The bundle starts much faster, but a checkout that was edited since runs its source. The package has no source.
  const fromSource = existsSync(join(root, 'cli')) && isStale(root)
  module.enableCompileCache(join(root, '.cache', 'node'))
  await import(fromSource ? '../cli/main.ts' : '../dist/cli.js')
} else {
  const node = newerNode()
  if (!node) {
    console.error(
      'waggle: needs Node 24. In a checkout run "npm ci"; else install again, with install scripts allowed.',
    )
    process.exit(1)
  }
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
}
