import { join } from 'node:path'

/** This file runs from `cli/` in a checkout and from `dist/` when installed; both are one level down. */
export const PACKAGE = join(import.meta.dirname, '..')
export const RENDERER = join(PACKAGE, 'dist', 'renderer')
