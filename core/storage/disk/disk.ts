/**
 * The one door to the home's files, which it seals and opens where the home is sealed. Files are for their owner alone.
 * `…Now` blocks, for callers that cannot wait.
 */

import * as fs from 'node:fs'
import * as fsp from 'node:fs/promises'
import { dirname } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { type BadBlocks, wholeFile } from './blocks.ts'
import { type OpenFile, writeAll } from './open-file.ts'
import { SealedFile } from './sealed-file.ts'
import { type Reader, treeOf } from './sealed-tree.ts'

export const TEMPORARY = '.tmp'
export const CHUNK_BYTES = 1024 * 1024
export type { OpenFile }
export type Content = string | Uint8Array | AsyncIterable<Uint8Array>

/** On Windows a virus scanner or an indexer that has a file open makes renaming and removing it fail for a moment. */
const HELD = process.platform === 'win32' ? ['EPERM', 'EBUSY', 'EACCES'] : ['EPERM', 'EBUSY']
const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1000, 1000, 2000, 2000, 2000]
const REMOVING = { recursive: true, force: true, maxRetries: 5 }

export const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT'

/** What the system says of a file that is gone, is of the wrong kind, or lies on a bad part of the disk. */
const BROKEN = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'EIO', 'EBADMSG', 'EUCLEAN']
const SHORTAGES = ['EMFILE', 'ENFILE', 'ENOMEM', 'ERR_MEMORY_ALLOCATION_FAILED', 'Z_MEM_ERROR']

/** Whether a failure to read is the files' fault. Running out of handles, memory or room is not, nor is a permission or the index. */
export function isDamage(error: unknown): boolean {
  const { code = '', syscall, errcode, message, cause } = (error ?? {}) as NodeJS.ErrnoException & { errcode?: number }
  if (SHORTAGES.includes(code) || errcode !== undefined) return false
  if (error instanceof RangeError && /allocation failed|out of memory/i.test(message)) return false
  return syscall ? BROKEN.includes(code) : cause === undefined || isDamage(cause)
}

/** What `read` gives, or nothing if the file or folder is not there. */
export function ifPresent<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (isMissing(error)) return undefined
    throw error
  }
}

const stored = (path: string): string => treeOf(path)?.stored(path) ?? path

let isSalvaging = false
const badBlocks = (otherwise: BadBlocks = 'fail'): BadBlocks => (isSalvaging ? 'salvage' : otherwise)

/**
 * Sealed files that `read` opens with `…Now` give what a bad block seems to hold, so that a changed byte costs no more
 * than in a plain file. Only for what is checked afterwards, as git's objects are.
 */
export function salvaging<T>(read: () => T): T {
  const was = isSalvaging
  isSalvaging = true
  try {
    return read()
  } finally {
    isSalvaging = was
  }
}

export const exists = (path: string): boolean => fs.existsSync(stored(path))

export function stat(path: string): fs.Stats | undefined {
  const found = fs.statSync(stored(path), { throwIfNoEntry: false })
  if (!found?.isFile() || !treeOf(path)) return found
  return ifPresent(() => Object.assign(found, { size: sizeOf(path) }))
}

export const sizeOf = (path: string): number => treeOf(path)?.sizeOf(path) ?? fs.statSync(path).size
export const list = (folder: string, recursive = false): string[] =>
  ifPresent(
    () => treeOf(folder)?.list(folder, { recursive }) ?? fs.readdirSync(folder, { recursive, encoding: 'utf8' }),
  ) ?? []

export async function read(path: string): Promise<Buffer<ArrayBuffer>> {
  if (!treeOf(path)) return fsp.readFile(path)
  await using file = await open(path)
  const bytes = Buffer.allocUnsafe((await file.stat()).size)
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) await file.read(bytes.subarray(at, at + CHUNK_BYTES))
  return bytes
}

export const readWholeNow = (path: string): Buffer => treeOf(path)?.readNow(path, badBlocks()) ?? fs.readFileSync(path)
export const readNow = (path: string): Buffer | undefined => ifPresent(() => readWholeNow(path))
/** For a file whose records have checksums, and which a crash may leave torn: bad sealed blocks read as zeros. */
export const readRecordsNow = (path: string): Buffer | undefined =>
  ifPresent(() => treeOf(path)?.readNow(path, badBlocks('blank')) ?? fs.readFileSync(path))

export async function append(path: string, bytes: Uint8Array | string): Promise<void> {
  const tree = treeOf(path)
  if (tree) tree.appendNow(path, Buffer.from(bytes))
  else await fsp.appendFile(path, bytes, { mode: 0o600 })
}

export const setModified = (path: string, seconds: number): void => fs.utimesSync(stored(path), new Date(), seconds)
export const remove = async (path: string): Promise<void> => fsp.rm(stored(path), REMOVING)
export const removeNow = (path: string): void => fs.rmSync(stored(path), REMOVING)

export async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await fsp.statfs(stored(folder))
  return bavail * bsize
}

/** `place` writes with `writeNow`, and creates the file without emptying it. */
export const open = async (path: string, mode: 'r' | 'a' | 'w' | 'place' = 'r'): Promise<OpenFile> =>
  treeOf(path)?.open(path, mode) ??
  fsp.open(path, mode === 'place' ? fs.constants.O_WRONLY | fs.constants.O_CREAT : mode, 0o600)

/** At the end of the file, or of an earlier write. What lay after that may be gone. Returns the number of bytes. */
export function writeNow(file: OpenFile, bytes: Buffer, position: number): number {
  if (file instanceof SealedFile) file.writeNow(bytes, position)
  else writeAll(file.fd, bytes, position)
  return bytes.length
}

export function openNow(path: string): Reader {
  const tree = treeOf(path)
  if (tree) return tree.openNow(path, badBlocks())
  const fd = fs.openSync(path, 'r')
  return { read: (into, position) => fs.readSync(fd, into, 0, into.length, position), close: () => fs.closeSync(fd) }
}

/** Each chunk is valid until the next is asked for, since all share one buffer. */
export async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  await using file = await open(path)
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES)
  for (let read = await file.read(buffer); read.bytesRead > 0; read = await file.read(buffer))
    yield buffer.subarray(0, read.bytesRead)
}

/** The bytes from `start` up to `end`, each chunk in a buffer of its own, or else valid until the next is asked for. */
export async function* rangeOf(file: OpenFile, start: number, end: number, shared?: Buffer): AsyncGenerator<Buffer> {
  for (let at = start; at < end; ) {
    const length = Math.min(shared?.length ?? CHUNK_BYTES, end - at)
    const { buffer, bytesRead } = await file.read(shared ?? Buffer.allocUnsafe(length), 0, length, at)
    if (bytesRead === 0) throw new Error('A file ends sooner than it should.')
    at += bytesRead
    yield buffer.subarray(0, bytesRead)
  }
}

/** How long to wait before the next try. Throws the error if there is to be none. */
function pauseAfter(error: unknown, tries: number, most = PAUSES_MS.length): number {
  if (tries >= most || !HELD.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
  return PAUSES_MS[tries] as number
}

/** A rename neither seals nor opens. */
function bothStored(from: string, to: string): [string, string] {
  if (treeOf(from) === treeOf(to)) return [stored(from), stored(to)]
  throw Object.assign(new Error('a file cannot move into or out of a sealed home'), {
    code: 'EXDEV',
    syscall: 'rename',
  })
}

export const move = async (from: string, to: string, tries = 0): Promise<void> =>
  fsp
    .rename(...bothStored(from, to))
    .catch((error) => setTimeout(pauseAfter(error, tries)).then(() => move(from, to, tries + 1)))

export function moveNow(from: string, to: string, tries = 0): void {
  try {
    fs.renameSync(...bothStored(from, to))
  } catch (error) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseAfter(error, tries, 7))
    moveNow(from, to, tries + 1)
  }
}

/** Makes the names in a folder survive a power cut. Windows cannot open a folder, and journals its names itself. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return
  await using folder = await fsp.open(stored(path))
  await folder.sync()
}

/** Makes a folder and those above it. With `flush` they survive a power cut. */
export async function makeFolder(path: string, flush = true): Promise<void> {
  const first = (await fsp.mkdir(stored(path), { recursive: true, mode: 0o700 })) ?? ''
  for (let made = stored(path); flush && first && made.length >= first.length; made = dirname(made))
    await syncFolder(dirname(made))
}

/** Writes and flushes a file that is about to be renamed. Leaves nothing behind if that fails. */
export async function writeFlushed(path: string, content: Content): Promise<void> {
  const [tree, target] = [treeOf(path), stored(path)]
  const bytes = typeof content === 'string' ? Buffer.from(content) : content
  try {
    await using file = await fsp.open(target, 'w', 0o600)
    await file.writeFile(tree ? wholeFile(tree.blockKey, bytes instanceof Uint8Array ? [bytes] : bytes) : bytes)
    await file.datasync()
  } catch (error) {
    await fsp.rm(target, { force: true }).catch(() => {})
    throw error
  }
}

/** After a crash the file has its old content or its new, never a mixture. */
export async function writeAtomically(path: string, content: Content, temporary = path + TEMPORARY): Promise<void> {
  await writeFlushed(temporary, content)
  await move(temporary, path)
  await syncFolder(dirname(path))
}
