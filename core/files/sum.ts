import { createHash, getHashes } from 'node:crypto'
import { createReadStream } from 'node:fs'

export const CHUNK_BYTES = 1024 * 1024

export type Sum = { update(bytes: Uint8Array): unknown; digest(encoding: 'hex'): string }

export const wasmSum = async (): Promise<Sum> => (await import('hash-wasm')).createSHA3(512)

/** SHA3-512. Electron's `node:crypto` has none. */
export const newSum = async (): Promise<Sum> => (getHashes().includes('sha3-512') ? createHash('sha3-512') : wasmSum())

export async function sumOf(path: string): Promise<Sum> {
  const sum = await newSum()
  for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) sum.update(chunk)
  return sum
}
