// Cursor format 1, which clients keep and every later release must read:
//
//   "1" + base64url(payload + check)
//
// `check` is the 32-bit FNV-1a hash, big-endian, of the scope's UTF-8 and then the payload. The scope
// (an order, a prefix) is not sent, so a cursor fits only the listing that it came from. The check
// finds accidents; it is no signature.
import { PaginationError } from '../contract/error.ts'

const VERSION = '1'

export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text)

export const fromUtf8 = (bytes: Uint8Array): string =>
  new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)

export const fromHex = (hex: string): Uint8Array =>
  Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))

export const toHex = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')

/** Four bytes that depend on every byte given. */
export function checksum(bytes: Iterable<number>): number[] {
  let hash = 0x811c9dc5
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193)
  return [24, 16, 8, 0].map((shift) => (hash >>> shift) & 0xff)
}

export function invalidCursor(): PaginationError {
  const detail =
    'cursor is garbled, or is from another order or listing. Send it as it came, or start without it.'
  return new PaginationError('invalid_cursor', detail)
}

export function sealCursor(scope: string, payload: Iterable<number>): string {
  const bytes = [...payload, ...checksum([...utf8(scope), ...payload])]
  const base64 = btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''))
  return VERSION + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

export function openCursor(scope: string, cursor: string): Uint8Array {
  if (!/^[\w-]+$/.test(cursor) || cursor.length % 4 === 2) throw invalidCursor()
  const text = atob(cursor.slice(1).replaceAll('-', '+').replaceAll('_', '/'))
  const payload = Uint8Array.from(text, (char) => char.charCodeAt(0)).slice(0, -4)
  // Sealing it again checks the version, the scope and every character at once.
  if (sealCursor(scope, payload) !== cursor) throw invalidCursor()
  return payload
}
