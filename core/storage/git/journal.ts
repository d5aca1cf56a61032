import { crc32 } from 'node:zlib'
import { type CommitId, type GitObject, gitObject, type ObjectType, sizeOf } from '../../../hooks/index.ts'
import * as disk from '../disk/disk.ts'

export type JournalRecord = { objects: readonly GitObject[]; heads: readonly CommitId[] }
type Header = { heads: CommitId[]; objects: [ObjectType, number][] }

const OPENING = '{"heads":['

/** A record is its length and CRC-32, a line of JSON, and the objects that the line lists. */
function encode({ objects, heads }: JournalRecord): Buffer {
  const header = `${JSON.stringify({ heads, objects: objects.map((each) => [each.type, sizeOf(each)]) })}\n`
  const record = Buffer.concat([Buffer.alloc(8), Buffer.from(header), ...objects.map(({ data }) => data)])
  record.writeUInt32BE(record.length - 8, 0)
  record.writeUInt32BE(crc32(record.subarray(8)), 4)
  return record
}

function decode(body: Buffer): JournalRecord {
  let at = body.indexOf('\n') + 1
  const header: Header = JSON.parse(body.toString('utf8', 0, at))
  const objects = header.objects.map(([type, length]) => {
    at += length
    return gitObject(type, body.subarray(at - length, at))
  })
  return { heads: header.heads, objects }
}

/** Cuts a journal into whole records and what lies between them. After bad bytes, a record is found by how it begins. */
function* piecesOf(bytes: Buffer): Generator<{ body: Buffer; end: number; isWhole: boolean }> {
  for (let at = 0; at < bytes.length; ) {
    const stated = at + 8 < bytes.length ? at + 8 + bytes.readUInt32BE(at) : 0
    const fits = stated > at + 8 && stated <= bytes.length
    const isWhole = fits && crc32(bytes.subarray(at + 8, stated)) === bytes.readUInt32BE(at + 4)
    const next = isWhole ? stated : bytes.indexOf(OPENING, at + 9) - 8
    const end = next > at ? next : bytes.length
    yield { body: bytes.subarray(at + 8, end), end, isWhole }
    at = end
  }
}

/** The file in front of a repository. One append and one flush make any number of commits durable. */
export class Journal {
  size = 0
  /** What `replay` found. */
  flaw: 'tail' | 'gap' | undefined
  readonly #path: string
  #file: disk.OpenFile | undefined

  constructor(path: string) {
    this.#path = path
  }

  /**
   * The whole records. Bad bytes after the last are a `tail`: what a crash cut short was never acknowledged, and is
   * overwritten by the next. No crash leaves them before a whole record, as a `gap`.
   */
  replay(): JournalRecord[] {
    const records: JournalRecord[] = []
    for (const { body, end, isWhole } of piecesOf(disk.readRecordsNow(this.#path) ?? Buffer.alloc(0))) {
      if (!isWhole) {
        this.flaw ??= 'tail'
        continue
      }
      if (this.flaw) this.flaw = 'gap'
      records.push(decode(body))
      this.size = end
    }
    return records
  }

  /** The objects of bad records too, as far as they can be told apart: one that was changed has another id. */
  salvage(): { objects: GitObject[]; heads?: readonly CommitId[] } {
    const pieces = [...piecesOf(disk.readRecordsNow(this.#path) ?? Buffer.alloc(0))]
    const last = pieces.findLast(({ isWhole }) => isWhole)
    const objects = pieces.flatMap(({ body }) => {
      try {
        return decode(body).objects
      } catch (error) {
        if (disk.isDamage(error)) return []
        throw error
      }
    })
    return { objects, heads: last && decode(last.body).heads }
  }

  async append(record: JournalRecord): Promise<void> {
    const file = await this.#open()
    let end = this.size
    try {
      // In no variable, which would keep the bytes until the flush is over, and so until the whole heap is collected.
      end += disk.writeNow(file, encode(record), end)
      await file.datasync()
    } catch (error) {
      await file.truncate(this.size).catch(() => {})
      throw error
    }
    this.size = end
  }

  async clear(): Promise<void> {
    const file = await this.#open()
    await file.truncate(0)
    this.size = 0
    // Otherwise old records could reappear after a power cut, behind a new one.
    await file.datasync()
  }

  async release(): Promise<void> {
    await this.#file?.close()
    this.#file = undefined
  }

  async #open(): Promise<disk.OpenFile> {
    this.#file ??= await disk.open(this.#path, 'place')
    return this.#file
  }
}
