/** OpenSSH's SSHSIG format, in the one form that commits use: Ed25519, namespace "git", SHA-512. */
import { hash } from 'node:crypto'
import type { DeviceId } from './ids.ts'

function field(...parts: (string | Buffer)[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)))
  const length = Buffer.alloc(4)
  length.writeUInt32BE(content.length)
  return Buffer.concat([length, content])
}

const MAGIC = Buffer.from('SSHSIG')
const CONTEXT = Buffer.concat([field('git'), field(''), field('sha512')])
const typed = (bytes: Buffer): Buffer => Buffer.concat([field('ssh-ed25519'), field(bytes)])

const SIGNED = Buffer.concat([MAGIC, CONTEXT, field(Buffer.alloc(64))])
/** Each use fills in its key and its signature. */
const BLOB = Buffer.concat([
  MAGIC,
  Buffer.from([0, 0, 0, 1]),
  field(typed(Buffer.alloc(32))),
  CONTEXT,
  field(typed(Buffer.alloc(64))),
])
const KEY_OFFSET = MAGIC.length + 4 + field(typed(Buffer.alloc(32))).length - 32

/** The bytes that the key signs for a commit without its `gpgsig` header. */
export function signedBytes(unsignedCommit: string): Buffer {
  const bytes = Buffer.from(SIGNED)
  bytes.write(hash('sha512', unsignedCommit, 'hex'), bytes.length - 64, 'hex')
  return bytes
}

/** The lines between the armour's first and last, indented as a git header's continuation. */
export function armour(device: DeviceId, signature: Buffer): string {
  BLOB.write(device, KEY_OFFSET, 32, 'hex')
  BLOB.set(signature, BLOB.length - 64)
  const text = BLOB.toString('base64')
  let lines = ''
  for (let at = 0; at < text.length; at += 70) lines += ` ${text.slice(at, at + 70)}\n`
  return lines
}

/** The signature in those lines, unless they differ in any way from what `armour` writes for this device. */
export function unarmour(device: DeviceId, lines: string): Buffer | undefined {
  const signature = Buffer.from(lines, 'base64').subarray(-64)
  return signature.length === 64 && armour(device, signature) === lines ? signature : undefined
}

/** A line of the allowed-signers file that `git verify-commit` reads. */
export function allowedSigner(device: DeviceId): string {
  return `${device} namespaces="git" ssh-ed25519 ${typed(Buffer.from(device, 'hex')).toString('base64')}\n`
}
