/** Git's delta format: copies from a base, and literal bytes. */
import { type Edit, refuse } from '../../../hooks/index.ts'

const NEWLINE = 10
const SHORTEST_COPY = 5
const LONGEST_LITERAL = 127
/** The list of members in a large group is compared in steps of this size. */
const STRIDE = 2048
const SHORT_PIECE = 160
const LONGEST_COPY = 0xffffff

/** A small delta is written here and then copied, since it takes a fraction of the room that it might. */
const scratch = Buffer.allocUnsafeSlow(4096)

class DeltaWriter {
  readonly #out: Buffer
  #size = 0

  constructor(baseSize: number, targetSize: number, mostLiteral: number) {
    const most = 32 + mostLiteral + (mostLiteral >> 2)
    this.#out = most > scratch.length ? Buffer.allocUnsafe(most) : scratch
    for (let length of [baseSize, targetSize]) {
      for (; length >= 0x80; length >>>= 7) this.#out[this.#size++] = (length & 0x7f) | 0x80
      this.#out[this.#size++] = length
    }
  }

  literal(bytes: Buffer, from: number, end: number): void {
    const out = this.#out
    let size = this.#size
    for (let at = from; at < end; ) {
      const length = Math.min(end - at, LONGEST_LITERAL)
      out[size++] = length
      for (const stop = at + length; at < stop; ) out[size++] = bytes[at++] as number
    }
    this.#size = size
  }

  copy(from: number, length: number): void {
    if (length === 0) return
    const opcode = this.#size++
    let flags = 0x80
    for (let bit = 0; bit < 7; bit++) {
      const byte = (bit < 4 ? from >>> (8 * bit) : length >>> (8 * (bit - 4))) & 0xff
      if (byte === 0) continue
      flags |= 1 << bit
      this.#out[this.#size++] = byte
    }
    this.#out[opcode] = flags
  }

  bytes(): Buffer {
    const bytes = this.#out.subarray(0, this.#size)
    return this.#out === scratch ? Buffer.from(bytes) : bytes
  }
}

/** Nothing, if its base is too long to copy from in one piece. */
export function deltaOf({ base, start, end, inserted, size }: Edit): Buffer | undefined {
  if (base.size > LONGEST_COPY) return undefined
  const delta = new DeltaWriter(base.size, size, inserted.length)
  delta.copy(0, start)
  delta.literal(inserted, 0, inserted.length)
  delta.copy(end, base.size - end)
  return delta.bytes()
}

/**
 * Walks both objects in step, and after a difference lines them up again at the end of the line, or of the object.
 * That is all that is needed here: two commits of one device have the same lines, and two trees differ in one place.
 */
export function createDelta(base: Buffer, target: Buffer, byLine: boolean): Buffer {
  const delta = new DeltaWriter(base.length, target.length, target.length)
  let written = 0
  const lineEnd = (bytes: Buffer, from: number): number => {
    const at = byLine ? bytes.indexOf(NEWLINE, from) : -1
    return at < 0 ? bytes.length : at
  }

  for (let b = 0, t = 0; b < base.length && t < target.length; ) {
    const most = Math.min(base.length - b, target.length - t, LONGEST_COPY)
    let same = 0
    while (
      same + STRIDE <= most &&
      base.compare(target, t + same, t + same + STRIDE, b + same, b + same + STRIDE) === 0
    )
      same += STRIDE
    while (same < most && base[b + same] === target[t + same]) same++
    if (same >= SHORTEST_COPY) {
      delta.literal(target, written, t)
      delta.copy(b, same)
      written = t + same
    }
    const differsB = b + same
    const differsT = t + same
    b = lineEnd(base, differsB)
    t = lineEnd(target, differsT)
    while (
      b - STRIDE >= differsB &&
      t - STRIDE >= differsT &&
      base.compare(target, t - STRIDE, t, b - STRIDE, b) === 0
    ) {
      b -= STRIDE
      t -= STRIDE
    }
    while (b > differsB && t > differsT && base[b - 1] === target[t - 1]) {
      b--
      t--
    }
  }
  delta.literal(target, written, target.length)
  return delta.bytes()
}

/** `reserve` is told the size of the result before it is allocated, and may throw. */
export function applyDelta(base: Buffer, delta: Buffer, reserve: (bytes: number) => void): Buffer {
  let at = 0
  const byte = (): number => delta[at++] ?? refuse('malformed-pack', 'A delta is cut short.')
  const varint = (): number => {
    for (let value = 0, scale = 1; scale < 2 ** 42; scale *= 128) {
      const next = byte()
      value += (next & 0x7f) * scale
      if (next < 0x80) return value
    }
    refuse('malformed-pack', 'A delta has an impossible size.')
  }
  if (varint() !== base.length) refuse('malformed-pack', 'A delta does not fit its base.')
  const length = varint()
  reserve(length)

  const out = Buffer.allocUnsafe(length)
  let size = 0
  while (at < delta.length) {
    const opcode = byte()
    const isCopy = opcode & 0x80
    const source = isCopy ? base : delta
    let from = isCopy ? 0 : at
    let count = isCopy ? 0 : opcode
    if (isCopy) {
      for (let bit = 0; bit < 4; bit++) if (opcode & (1 << bit)) from += byte() * 2 ** (8 * bit)
      for (let bit = 0; bit < 3; bit++) if (opcode & (16 << bit)) count += byte() << (8 * bit)
      count ||= 0x10000
    } else at += count
    if (count === 0 || from + count > source.length || size + count > length)
      refuse('malformed-pack', 'A delta reaches outside its objects.')
    // A view for each of a commit's dozen short pieces would cost more than copying them byte by byte.
    if (count > SHORT_PIECE) size += source.copy(out, size, from, from + count)
    else while (count-- > 0) out[size++] = source[from++] as number
  }
  if (size !== length) refuse('malformed-pack', 'A delta is shorter than it says.')
  return out
}
