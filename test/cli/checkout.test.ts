import { mkdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { isStale } from '../../bin/stale.js'
import { scratch } from '../support/scratch.ts'

test('a build is stale when it is missing, or older than a source file', () => {
  const root = scratch()
  for (const folder of ['hooks', 'core', 'cli', 'electron', 'renderer/chat', 'dist'])
    mkdirSync(join(root, folder), { recursive: true })
  const source = join(root, 'renderer/chat/Line.tsx')
  writeFileSync(source, '')
  expect(isStale(root)).toBe(true)
  const staleIfBuilt = (msAfterEdit) => {
    writeFileSync(join(root, 'dist/built-at'), String(statSync(source).ctimeMs + msAfterEdit))
    return isStale(root)
  }
  expect([staleIfBuilt(-60_000), staleIfBuilt(60_000)]).toEqual([true, false])
})
