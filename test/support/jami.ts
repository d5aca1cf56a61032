import { execFileSync } from 'node:child_process'
import { generateKeyPairSync, hash, sign } from 'node:crypto'
import { mkdirSync, writeFileSync } from 'node:fs'
import { deflateSync } from 'node:zlib'
import forge from 'node-forge'
import { Folder } from '../../hooks/folder.ts'
import { gitObject } from '../../hooks/objects.ts'
import { scratch } from './scratch.ts'

function certified(algorithm, issuer = undefined) {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })
  const id = hash(algorithm, publicKey.export({ type: 'spki', format: 'der' }), 'hex')
  const key = forge.pki.privateKeyFromPem(privateKey.export({ type: 'pkcs1', format: 'pem' }))
  const certificate = Object.assign(forge.pki.createCertificate(), {
    publicKey: forge.pki.setRsaPublicKey(key.n, key.e),
  })
  const name = (uid) => [{ type: '0.9.2342.19200300.100.1.1', value: uid }]
  certificate.setSubject(name(id))
  certificate.setIssuer(name(issuer?.id ?? id))
  certificate.sign(issuer?.key ?? key, forge.md.sha512.create())
  return { id, key, privateKey, pem: forge.pki.certificateToPem(certificate) + (issuer?.pem ?? '') }
}

/** Someone with keys and certificates as Jami makes them. `claims` is the account that its device says certified it. */
export function jamiUser(name, claims = undefined) {
  const account = certified('sha1', certified('sha1'))
  return { name, account, device: certified('sha256', { ...account, id: claims?.account.id ?? account.id }) }
}

/** A repository in Jami's dialect, with nothing checked, so that it can also hold what Jami would never write. */
export class JamiRepository {
  path = scratch()
  files = new Map()
  head = undefined

  constructor() {
    execFileSync('git', ['init', '--quiet', '--bare', '--initial-branch=main', this.path])
  }

  commit(user, message, changes = {}, { parents = [this.head].filter(Boolean), tamper = (text) => text } = {}) {
    const root = new Folder()
    for (const [path, content] of Object.entries(changes)) this.files.set(path, content)
    for (const [path, content] of this.files)
      if (content !== null) root.set(path, this.store(gitObject('blob', Buffer.from(content))))
    for (const tree of root.trees(() => false)) this.store(tree)
    const person = `${user.name} <${user.device.id}> 1700000000 +0000`
    const headers = `tree ${root.object().id}\n${parents.map((id) => `parent ${id}\n`).join('')}author ${person}\ncommitter ${person}\n`
    const text = `\n${typeof message === 'string' ? message : JSON.stringify(message)}`
    const signature = sign('sha512', Buffer.from(headers + text), user.device.privateKey).toString('base64')
    this.head = this.store(gitObject('commit', Buffer.from(tamper(`${headers}signature ${signature}\n${text}`))))
    writeFileSync(`${this.path}/refs/heads/main`, `${this.head}\n`)
    return this.head
  }

  store({ id, type, data }) {
    mkdirSync(`${this.path}/objects/${id.slice(0, 2)}`, { recursive: true })
    writeFileSync(
      `${this.path}/objects/${id.slice(0, 2)}/${id.slice(2)}`,
      deflateSync(Buffer.concat([Buffer.from(`${type} ${data.length}\0`), data])),
    )
    return id
  }
}
