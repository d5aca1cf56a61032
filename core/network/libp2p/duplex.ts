import { Duplex } from 'node:stream'
import type { Stream } from '@libp2p/interface'

type Yamux = { recvWindow: number; recvWindowCapacity: number; sendWindowUpdate(): void }

/** A small part of the least window, which is 256 KiB. */
const WORTH_GRANTING = 16 * 1024

/** yamux answers every frame by granting its bytes again, which for short frames doubles what both sides send and wake for. */
function grantInLumps(stream: Stream): void {
  const inner = stream as Stream & Yamux
  const grant = inner.sendWindowUpdate.bind(inner)
  inner.sendWindowUpdate = () => {
    if (inner.recvWindow - inner.recvWindowCapacity >= WORTH_GRANTING) grant()
  }
}

/** A libp2p stream as a Node stream, with backpressure both ways. Destroying it aborts the stream, unless it has ended. */
export function asDuplex(stream: Stream, onDestroy?: (error: Error | null) => void): Duplex {
  grantInLumps(stream)
  let paused = false
  const duplex = new Duplex({
    // Chunks are handed on as they came, rather than copied into larger ones.
    readableObjectMode: true,
    readableHighWaterMark: 32,
    read() {
      if (!paused || stream.status !== 'open') return
      paused = false
      stream.resume()
    },
    write(chunk: Buffer, _, done) {
      try {
        // `onDrain()` waits only the first time, so listen for the event.
        if (stream.send(chunk)) done()
        else stream.addEventListener('drain', () => done(), { once: true })
      } catch (error) {
        done(error as Error)
      }
    },
    final(done) {
      stream.close().then(() => done(), done)
    },
    destroy(error, done) {
      if (onDestroy) onDestroy(error)
      else if (!duplex.writableFinished || !duplex.readableEnded) stream.abort(error ?? new Error('Closed'))
      done(error)
    },
  })
  stream.addEventListener('message', ({ data }) => {
    const parts = data instanceof Uint8Array ? [data] : [...data]
    const hasRoom =
      parts.map(({ buffer, byteOffset, length }) => duplex.push(Buffer.from(buffer, byteOffset, length))).at(-1) ?? true
    if (hasRoom || paused || stream.status !== 'open') return
    paused = true
    try {
      stream.pause()
    } catch {
      // The other side has finished writing, so there is nothing left to hold back.
      paused = false
    }
  })
  stream.addEventListener('end', () => duplex.push(null))
  stream.addEventListener('close', ({ error }) => (error ? duplex.destroy(error) : duplex.push(null)))
  // Whoever uses it hears of a failure by its closing, and a peer's reset must never be an uncaught error.
  return duplex.on('error', () => {})
}
