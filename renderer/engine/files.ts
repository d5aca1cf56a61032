/** Files between the page and the engine, which takes and gives paths. */
import { bridge } from './bridge.ts'
import { api } from './connection.ts'

const CHUNK = 3 * 1024 * 1024

const base64Of = (blob: Blob): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ''))
    reader.onerror = () => reject(reader.error)
    reader.readAsDataURL(blob)
  })

/** Runs `use` with a path that holds the file: its own in the desktop app, and otherwise that of a copy. */
export async function withPath<T>(file: File, use: (path: string) => Promise<T>): Promise<T> {
  const own = bridge.pathOf(file)
  if (own) return use(own)
  const { id, path } = await api.call('scratch.create', { name: file.name })
  try {
    for (let at = 0; at === 0 || at < file.size; at += CHUNK)
      await api.call('scratch.append', { id, data: await base64Of(file.slice(at, at + CHUNK)) })
    return await use(path)
  } finally {
    api.call('scratch.remove', { id }).catch(() => {})
  }
}

export function saveAs(url: string): void {
  Object.assign(document.createElement('a'), { href: url, download: '' }).click()
}

/** Has the engine write a file, and offers to save it. */
export async function download(name: string, write: (path: string) => Promise<unknown>): Promise<void> {
  const { id, path } = await api.call('scratch.create', { name })
  await write(path)
  saveAs(bridge.urlOf(`/scratch/${id}`))
}
