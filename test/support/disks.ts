import { execFileSync } from 'node:child_process'
import { onTestFinished } from 'vitest'
import { scratch } from './scratch.ts'

/** A small file system of its own. Nothing where none can be mounted, except in CI. */
export function smallDisk(megabytes) {
  const folder = scratch()
  const mount = (...args) => execFileSync('mount', [...args, folder], { stdio: 'pipe' })
  try {
    mount('-t', 'tmpfs', '-o', `size=${megabytes}m`, 'tmpfs')
  } catch (error) {
    if (process.env.CI) throw error
    return undefined
  }
  onTestFinished(() => void execFileSync('umount', ['--lazy', folder]))
  return { folder, remount: (options) => mount('-o', `remount,${options}`) }
}
