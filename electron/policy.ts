/** The shell's decisions, as plain functions. Whatever is not listed here is denied. */
import type { WebPreferences } from 'electron'

export const SCHEME = 'app'
export const ORIGIN = `${SCHEME}://waggle`
export const CHANNELS = { line: 'waggle:line', state: 'waggle:state' } as const

const LONGEST_LINE = 8 * 1024 * 1024

export const webPreferences = (preload: string): WebPreferences => ({
  preload,
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  webSecurity: true,
})

export const isOwnPage = (url: string | undefined): boolean => url?.startsWith(`${ORIGIN}/`) ?? false

export const allowsRequest = (url: string): boolean =>
  isOwnPage(url) || url.startsWith('data:image/') || url.startsWith(`blob:${ORIGIN}/`)

export const allowsPermission = (permission: string, url: string | undefined): boolean =>
  permission === 'clipboard-sanitized-write' && isOwnPage(url)

/** Only the top frame of the app's own page may talk to the engine, and only in lines of text. */
export const allowsLine = (frame: { url: string; parent: unknown } | null, line: unknown): line is string =>
  frame?.parent === null && isOwnPage(frame.url) && typeof line === 'string' && line.length <= LONGEST_LINE

/** Doubles with each crash in a row, so that an engine which cannot start does not spin. */
export const restartDelay = (crashes: number): number => Math.min(250 * 2 ** crashes, 30_000)
