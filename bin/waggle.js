#!/usr/bin/env node
// Only a launcher: it must run on Node 20, and hands over to a Node that is new enough.
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import module from 'node:module'
import { constants } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

// A checkout runs its source, so it is never stale. The package holds only the bundle.
const source = new URL('../cli/main.ts', import.meta.url)
const entry = existsSync(source) ? source : new URL('../dist/cli.js', import.meta.url)

function newerNode() {
  try {
    const folder = dirname(module.createRequire(import.meta.url).resolve('node/package.json'))
    return ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find(existsSync)
  } catch {
    return undefined
  }
}

if (Number.parseInt(process.versions.node, 10) >= 24) {
  // Stripping the types anew would take longer than all the rest of a short command.
  if (entry === source) module.enableCompileCache(fileURLToPath(new URL('../.cache/node', import.meta.url)))
  await import(entry)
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
