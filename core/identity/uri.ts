/** What cards and links have in common. */
import { hash } from 'node:crypto'

/** It comes last, so it catches a text that was cut short as well as a mistyped id. It is no signature. */
export const checksum = (...keys: string[]): string => hash('sha256', keys.join(), 'hex').slice(0, 8)

/** Leaves slashes readable, and nothing that ends a link in a chat program or a shell. */
export const encode = (value: string): string =>
  encodeURIComponent(value)
    .replaceAll('%2F', '/')
    .replace(/[!'()*~]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)

/** Undoes what mail and chat programs do to pasted text: wrapping, quotes or brackets around it, a full stop. */
export const tidy = (text: string): string =>
  text.replace(/[\s\p{Cf}]/gu, '').replace(/^[<("'“‘[]+|(?<=[0-9a-z])[^0-9a-z]{1,8}$/gi, '')
