import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { CHANNELS } from './policy.ts'

/** All that the page gets: a line to the engine, whether the engine is up, and a few words with the shell. */
contextBridge.exposeInMainWorld('waggle', {
  send: (line: string): void => ipcRenderer.send(CHANNELS.line, line),
  pathOf: (file: File): string => webUtils?.getPathForFile(file) ?? '',
  urlOf: (path: string): string => path,
  desktop: {
    send: (what: string, value: unknown): void => ipcRenderer.send(CHANNELS.desktop, what, value),
    on(what: string, listener: (value: unknown) => void): () => void {
      const hear = (_: unknown, told: string, value: unknown): void => void (told === what && listener(value))
      ipcRenderer.on(CHANNELS.desktop, hear)
      return () => void ipcRenderer.off(CHANNELS.desktop, hear)
    },
  },
  onLine(listener: (line: string) => void): void {
    ipcRenderer.on(CHANNELS.line, (_, line) => listener(line))
  },
  onState(listener: (state: 'open' | 'closed') => void): void {
    ipcRenderer.on(CHANNELS.state, (_, state) => listener(state))
    ipcRenderer.send(CHANNELS.state, '')
  },
})
