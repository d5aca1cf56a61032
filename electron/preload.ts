import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { CHANNELS } from './policy.ts'

/** All that the page gets: a line to the engine, and whether the engine is up. */
contextBridge.exposeInMainWorld('waggle', {
  send: (line: string): void => ipcRenderer.send(CHANNELS.line, line),
  pathOf: (file: File): string => webUtils?.getPathForFile(file) ?? '',
  urlOf: (path: string): string => path,
  onLine(listener: (line: string) => void): void {
    ipcRenderer.on(CHANNELS.line, (_, line) => listener(line))
  },
  onState(listener: (state: 'open' | 'closed') => void): void {
    ipcRenderer.on(CHANNELS.state, (_, state) => listener(state))
    ipcRenderer.send(CHANNELS.state, '')
  },
})
