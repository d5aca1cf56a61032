import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

export const onPath = (program: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync)

export const systemChromium = (): string | undefined =>
  process.env.CHROMIUM ?? onPath('chromium') ?? onPath('google-chrome')
