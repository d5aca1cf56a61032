/**
 * The verdicts of `isSignedBy`, sooner: libsodium takes little more than half the runtime's time. It only ever says yes
 * here. Whatever it refuses is put to the runtime, and it is not used at all if it accepts more than the rule allows.
 */
import { availableParallelism } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import {
  type Checker,
  type Claim,
  checkOnThreadPool,
  isSignedBy,
  isWellFormed,
  type Key,
  KeyPair,
  type Verdict,
} from '../../hooks/index.ts'
import { HelperThread, type Setup } from './helper-thread.ts'
import { sodium, sodiumPath } from './sodium.ts'

type Verify = (signature: Uint8Array, data: Uint8Array, key: Uint8Array) => unknown

/** It holds only with the cofactor, which some versions of libsodium apply. The data is empty. */
const ONLY_WITH_COFACTOR = {
  key: 'c9a3f86aae465f0e56513864510f3997561fa2c9e85ea21dc2292309f3cd6022',
  signature:
    '08e8461bace82b50af65402ff1cad3d2399afe459544096a7f106c54fc875d426a93a04953965e00e88fde074d6079e1b5b50ca50ada70ec5ccc6487fd0e8a09',
}
/** So few are checked sooner than another thread could be woken. */
const FEW = 8
/** A thread takes 10 MB, and saves half a second in this many checks. */
const WORTH_A_THREAD = 20_000
/** A thread takes as long to start as this many checks do. */
const BETWEEN_STARTS = 400
const MOST_THREADS = Math.min(4, availableParallelism() - 1)
const [KEY_BYTES, SIGNATURE_BYTES] = [32, 64]

let loaded: Verify | false | undefined

function quick(): Verify | false {
  try {
    if (loaded !== undefined) return loaded
    const verify: Verify = sodium<'crypto_sign_verify_detached'>().crypto_sign_verify_detached
    const { key, signature } = ONLY_WITH_COFACTOR
    loaded = !verify(Buffer.from(signature, 'hex'), Buffer.alloc(0), Buffer.from(key, 'hex')) && verify
  } catch {
    // There is no binary for this system.
    loaded = false
  }
  return loaded
}

let lastKey = { id: '', bytes: Buffer.alloc(0) }
function bytesOf(id: Key): Buffer {
  if (lastKey.id !== id) lastKey = { id, bytes: Buffer.from(id, 'hex') }
  return lastKey.bytes
}

export const quickVerdict: Verdict = (id, data, signature) => {
  const verify = quick()
  return (
    (verify && isWellFormed(id, signature) && verify(signature, data, bytesOf(id)) === true) ||
    isSignedBy(id, data, signature)
  )
}

/** Signs with libsodium too, where it can. Ed25519 has one signature for given data, so the bytes are the same. */
export class QuickKeyPair<Id extends Key> extends KeyPair<Id> {
  readonly #secret = Buffer.concat([this.seed, Buffer.from(this.id, 'hex')])

  override sign(data: Uint8Array): Buffer {
    if (!quick()) return super.sign(data)
    const signature = Buffer.allocUnsafe(SIGNATURE_BYTES)
    sodium<'crypto_sign_detached'>().crypto_sign_detached(signature, data, this.#secret)
    return signature
  }
}

/** Each record is a key, a signature and the data, and `ends` says where each ends. */
type Lot = { records: Uint8Array; ends: number[] }

/** Where libsodium is, and where in a record the signature and the data start. */
type Given = { path: string; signatureAt: number; dataAt: number }
type Thread = HelperThread<Given, Lot, boolean[]>

const RECORD = { signatureAt: KEY_BYTES, dataAt: KEY_BYTES + SIGNATURE_BYTES }

const verifying: Setup<Given, Lot, boolean[]> = (load, { path, signatureAt, dataAt }) => {
  const verify: Verify = load(path).crypto_sign_verify_detached
  return ({ records, ends }) =>
    ends.map((end, n) => {
      const record = records.subarray(ends[n - 1] ?? 0, end)
      const [key, signature] = [record.subarray(0, signatureAt), record.subarray(signatureAt, dataAt)]
      return verify(signature, record.subarray(dataAt), key) === true
    })
}

let threads: Thread[] = []
/** How many were checked since the last pause. */
let run = { count: 0, at: 0 }

/** So many are about to come, so that a thread which they are worth need not wait for them. */
export function expectChecks(count: number): void {
  if (count >= WORTH_A_THREAD) run = { count, at: performance.now() }
}

/** The one with least to do. Another is started while all are busy, and may fail to. */
function threadFor(count: number): Thread | undefined {
  const now = performance.now()
  run = { count: count + (now - run.at < 1000 ? run.count : 0), at: now }
  threads = threads.filter(({ isEnded }) => !isEnded).sort((a, b) => a.load - b.load)
  if (run.count >= WORTH_A_THREAD && threads.length < MOST_THREADS && threads.every(({ load }) => load > 1)) {
    run.count = WORTH_A_THREAD - BETWEEN_STARTS
    threads.push(new HelperThread(verifying, { path: sodiumPath(), ...RECORD }))
  }
  return threads.find(({ isReady }) => isReady)
}

function lotOf(claims: readonly Claim[]): Lot & { records: Uint8Array<ArrayBuffer> } {
  const records = new Uint8Array(claims.reduce((sum, { data }) => sum + RECORD.dataAt + data.length, 0))
  let at = 0
  const ends = claims.map(({ id, data, signature }) => {
    records.set(bytesOf(id), at)
    records.set(signature.subarray(0, SIGNATURE_BYTES), at + RECORD.signatureAt)
    records.set(data, at + RECORD.dataAt)
    at += RECORD.dataAt + data.length
    return at
  })
  return { records, ends }
}

export const quickChecker: Checker = async (claims) => {
  if (!quick()) return checkOnThreadPool(claims)
  const here = ({ id, data, signature }: Claim): boolean => quickVerdict(id, data, signature)
  if (claims.length <= FEW) return claims.map(here)
  const thread = threadFor(claims.length)
  const lot = thread && lotOf(claims)
  const accepted = lot && (await thread.run(lot, [lot.records.buffer]).catch(() => undefined))
  // Handing a check to the runtime's pool takes this thread almost as long as libsodium does to make it.
  if (!accepted) return setImmediate().then(() => claims.map(here))
  return claims.map(
    ({ id, data, signature }, n) => (accepted[n] && isWellFormed(id, signature)) || isSignedBy(id, data, signature),
  )
}
