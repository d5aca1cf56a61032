import type { ObjectType } from '../../../hooks/index.ts'
import * as disk from '../disk/disk.ts'
import { applyDelta } from './delta.ts'
import { deflatedBound, readEntryData, readEntryHeader } from './pack-entry.ts'
import { PackIndex } from './pack-index.ts'

type Content = { type: ObjectType; data: Buffer }

const WINDOW_BYTES = 16 * 1024
/** Room for the rest of an ordinary entry, whose header is read first. */
const SLACK_BYTES = 2048
const CACHE_BYTES = 4 * 1024 * 1024
/** Far above anything valid. It keeps a damaged or hostile file from asking for gigabytes. */
const LARGEST_OBJECT = 64 * 1024 * 1024
const LONGEST_CHAIN = 5000

function reserve(bytes: number): void {
  if (bytes > LARGEST_OBJECT) throw new Error('A packed object is impossibly large.')
}

/** A pack on disk, ours or stock git's. It holds a descriptor and its index only between a read and `release`. */
export class PackFile {
  /** The path without `.pack` or `.idx`. */
  readonly stem: string
  readonly size: number
  readonly #bases = new Map<number, Content>()
  #cached = 0
  #index: PackIndex | undefined
  #file: ReturnType<typeof disk.openNow> | undefined
  #window = { start: 0, bytes: Buffer.alloc(0) }

  constructor(stem: string) {
    this.stem = stem
    this.size = disk.sizeOf(`${stem}.pack`)
  }

  get index(): PackIndex {
    this.#index ??= new PackIndex(disk.readWholeNow(`${this.stem}.idx`))
    return this.#index
  }

  read(offset: number): Content {
    const deltas: { offset: number; data: Buffer }[] = []
    let at = offset
    let content = this.#bases.get(at)
    while (!content) {
      const { base, size, dataStart } = readEntryHeader(this.#bytes(at, 64), 0)
      reserve(size)
      const { data } = readEntryData(this.#bytes(at, dataStart + deflatedBound(size)), { base, size, dataStart })
      if ('type' in base) content = { type: base.type, data }
      else {
        deltas.push({ offset: at, data })
        at = 'id' in base ? (this.index.find(Buffer.from(base.id, 'hex')) ?? -1) : at - base.distance
        if (at < 0 || deltas.length > LONGEST_CHAIN) throw new Error('The base of a packed delta is missing.')
        content = this.#bases.get(at)
      }
    }
    for (const delta of deltas.reverse()) {
      // A chain of large trees would push out all else, and its own end too.
      if (delta.offset === offset || content.data.length < WINDOW_BYTES) this.#remember(at, content)
      content = { type: content.type, data: applyDelta(content.data, delta.data, reserve) }
      at = delta.offset
    }
    return content
  }

  /** From the pack's header, so the index need not be loaded. */
  count(): number {
    return this.#bytes(0, 12).readUInt32BE(8)
  }

  /** Drops what is cached, and keeps the index. */
  forget(): void {
    this.#bases.clear()
    this.#cached = 0
  }

  release(): void {
    this.#file?.close()
    this.#file = this.#index = undefined
    this.#window = { start: 0, bytes: Buffer.alloc(0) }
    this.forget()
  }

  #remember(offset: number, content: Content): void {
    if (this.#bases.has(offset)) return
    if (this.#cached > CACHE_BYTES) this.forget()
    // A small object is a view of its window, and keeps all of it alive.
    this.#cached += Math.max(content.data.length, WINDOW_BYTES)
    this.#bases.set(offset, content)
  }

  #bytes(start: number, length: number): Buffer {
    const end = Math.min(start + length, this.size)
    if (start < this.#window.start || end > this.#window.start + this.#window.bytes.length) {
      this.#file ??= disk.openNow(`${this.stem}.pack`)
      // A history is also walked from its end, so the window then lies before what is asked for.
      const from = start < this.#window.start ? Math.min(start, Math.max(0, end + SLACK_BYTES - WINDOW_BYTES)) : start
      const bytes = Buffer.allocUnsafe(Math.max(end - from, WINDOW_BYTES))
      this.#window = { start: from, bytes: bytes.subarray(0, this.#file.read(bytes, from)) }
    }
    return this.#window.bytes.subarray(start - this.#window.start)
  }
}
