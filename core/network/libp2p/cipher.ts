import { getCiphers } from 'node:crypto'
import { createRequire } from 'node:module'
import { type ICryptoInterface, pureJsCrypto } from '@chainsafe/libp2p-noise'

type Aead = (...parts: (Uint8Array | null)[]) => void
type Sodium = { crypto_aead_chacha20poly1305_ietf_encrypt: Aead; crypto_aead_chacha20poly1305_ietf_decrypt: Aead }

const TAG_BYTES = 16

export function sodiumCrypto(): ICryptoInterface {
  const sodium: Sodium = createRequire(import.meta.url)('sodium-native')
  return {
    ...pureJsCrypto,
    chaCha20Poly1305Encrypt(plaintext, nonce, data, key) {
      const sealed = Buffer.allocUnsafe(plaintext.byteLength + TAG_BYTES)
      sodium.crypto_aead_chacha20poly1305_ietf_encrypt(sealed, plaintext.subarray(), data, null, nonce, key)
      return sealed
    },
    chaCha20Poly1305Decrypt(sealed, nonce, data, key) {
      const plaintext = Buffer.allocUnsafe(sealed.byteLength - TAG_BYTES)
      sodium.crypto_aead_chacha20poly1305_ietf_decrypt(plaintext, null, sealed.subarray(), data, nonce, key)
      return plaintext
    },
  }
}

/** Electron's `node:crypto` has no ChaCha20-Poly1305, so there Noise uses libsodium's. */
export const noiseCrypto = (): { crypto?: ICryptoInterface } =>
  getCiphers().includes('chacha20-poly1305') ? {} : { crypto: sodiumCrypto() }
