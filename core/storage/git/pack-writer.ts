/** Adds packs to a repository, and keeps them few. */

import { createHash } from 'node:crypto'
import { join } from 'node:path'
import type { GitObject } from '../../../hooks/index.ts'
import { paced } from '../../base/index.ts'
import * as disk from '../disk/disk.ts'
import type { ObjectFolder } from './object-folder.ts'
import { CHECKSUM_BYTES, decodePack, encodingPack, HEADER_BYTES, packHeader } from './pack.ts'
import type { PackFile } from './pack-file.ts'
import { indexingPack, joinIndexes } from './pack-index.ts'

/** A pack this small is written again with the next objects, so that a lone message also becomes a delta. */
const REWRITE_BELOW = 24 * 1024
/** Packs this large are left alone, so that no single step grows with the history. */
const LARGEST_JOIN = 32 * 1024 * 1024
const UNLIMITED = { bytes: Number.POSITIVE_INFINITY, objects: Number.POSITIVE_INFINITY }

const incoming = (folder: ObjectFolder): string => join(folder.packFolder, `incoming${disk.TEMPORARY}`)
const bySize = (folder: ObjectFolder): PackFile[] => folder.packs.toSorted((a, b) => a.size - b.size)

/** Git sees a pack once its index is there, and the old ones go only after that. */
async function install(folder: ObjectFolder, index: Buffer, replaced: readonly PackFile[]): Promise<void> {
  const stem = join(folder.packFolder, `pack-${index.subarray(-2 * CHECKSUM_BYTES, -CHECKSUM_BYTES).toString('hex')}`)
  await disk.move(incoming(folder), `${stem}.pack`)
  await disk.writeAtomically(`${stem}.idx`, index)
  folder.replace(replaced, stem)
  for (const old of replaced)
    if (old.stem !== stem)
      for (const extension of ['idx', 'pack', 'bitmap', 'rev']) await disk.remove(`${old.stem}.${extension}`)
}

export async function writePack(folder: ObjectFolder, fresh: readonly GitObject[]): Promise<void> {
  const small = bySize(folder).filter((pack, at) => at === 0 && pack.size < REWRITE_BELOW)
  const objects: GitObject[] = []
  for (const pack of small) objects.push(...decodePack(await disk.read(`${pack.stem}.pack`), UNLIMITED).values())
  // An attempt that failed half-way may have packed some of them already, and git refuses a pack with twins.
  const all = [...new Map(objects.concat(fresh).map((object) => [object.id, object])).values()]
  const pack = await paced(encodingPack(all))
  await disk.writeFlushed(incoming(folder), pack.bytes)
  await install(folder, await paced(indexingPack(all, pack)), small)
}

/** The smallest packs, as far as each is no more than twice those before it: that leaves a logarithmic number. */
function worthJoining(folder: ObjectFolder): PackFile[] {
  const packs = bySize(folder).filter((pack) => pack.size >= REWRITE_BELOW)
  let [sum, count] = [0, 0]
  for (const [at, { size }] of packs.entries()) {
    if (sum + size > LARGEST_JOIN) break
    if (size <= 2 * sum) count = at + 1
    sum += size
  }
  return count >= 4 ? packs.slice(0, count) : []
}

/**
 * Packs as one. Deltas name their bases by distance, so no entry needs to be touched.
 * The files are open when this resolves, so they may be replaced while it is read.
 * Chunks that are read into a `shared` buffer are valid until the next is asked for.
 */
export async function endToEnd(
  packs: readonly PackFile[],
  hash = createHash('sha1'),
  shared?: Buffer,
): Promise<AsyncGenerator<Buffer>> {
  const header = packHeader(packs.reduce((sum, { index }) => sum + index.count, 0))
  const files = await Promise.all(
    packs.map(async ({ stem, size }) => ({ size, file: await disk.open(`${stem}.pack`) })),
  )
  return (async function* () {
    try {
      hash.update(header)
      yield header
      for (const { file, size } of files)
        for await (const chunk of disk.rangeOf(file, HEADER_BYTES, size - CHECKSUM_BYTES, shared)) {
          hash.update(chunk)
          yield chunk
        }
      yield hash.copy().digest()
    } finally {
      await Promise.all(files.map(({ file }) => file.close()))
    }
  })()
}

export async function joinPacks(folder: ObjectFolder): Promise<void> {
  const packs = worthJoining(folder)
  if (packs.length === 0) return
  let end = 0
  const parts = packs.map((pack) => {
    const shift = end
    end += pack.size - HEADER_BYTES - CHECKSUM_BYTES
    return { index: pack.index, shift }
  })

  const hash = createHash('sha1')
  await disk.writeFlushed(incoming(folder), await endToEnd(packs, hash, Buffer.allocUnsafe(disk.CHUNK_BYTES)))
  const index = await joinIndexes(parts, hash.digest())
  if (index) await install(folder, index, packs)
  else await disk.remove(incoming(folder))
}

/** Removes what a crash left: half-written files, and packs that a joined one already holds. */
export async function sweepPacks(folder: ObjectFolder): Promise<void> {
  const names = disk.list(folder.packFolder)
  const isOrphan = (name: string): boolean => name.endsWith('.pack') && !names.includes(name.replace(/pack$/, 'idx'))
  for (const name of names)
    if (name.endsWith(disk.TEMPORARY) || isOrphan(name)) await disk.remove(join(folder.packFolder, name))

  const packs = bySize(folder)
  const isWithin = ({ index }: PackFile, larger: PackFile): boolean => {
    for (let at = 0; at < index.count; at++) if (larger.index.find(index.id(at)) === undefined) return false
    return true
  }
  for (const [at, pack] of packs.entries())
    if (packs.slice(at + 1).some((larger) => isWithin(pack, larger)))
      for (const extension of ['idx', 'pack']) await disk.remove(`${pack.stem}.${extension}`)
  folder.release()
}
