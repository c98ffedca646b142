// Cursor format 1, which clients keep and every later release must read:
//
//   "1" + base64url(payload + check)
//
// `check` is the 32-bit FNV-1a hash, big-endian, of the scope's UTF-8 and then the payload. The scope
// (an order, a prefix) is not sent, so a cursor fits only the listing that it came from. The check
// finds accidents; it is no signature.
import { PaginationError } from '../contract/error.ts'

const VERSION = '1'

const ENCODER = /* @__PURE__ */ new TextEncoder()
const DECODER = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true })

export const utf8 = (text: string): Uint8Array => ENCODER.encode(text)

export const fromUtf8 = (bytes: Uint8Array): string => DECODER.decode(bytes)

export function fromHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length >> 1)
  for (let at = 0; at < bytes.length; at++) bytes[at] = Number.parseInt(hex.slice(2 * at, 2 * at + 2), 16)
  return bytes
}

export const toHex = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')

/** Four bytes that depend on every byte given. */
export function checksum(...parts: ArrayLike<number>[]): number[] {
  let hash = 0x811c9dc5
  for (const bytes of parts) {
    for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ (bytes[at] as number), 0x01000193)
  }
  return [24, 16, 8, 0].map((shift) => (hash >>> shift) & 0xff)
}

export function invalidCursor(): PaginationError {
  const detail =
    'cursor is garbled, or is from another order or listing. Send it as it came, or start without it.'
  return new PaginationError('invalid_cursor', detail)
}

export function sealCursor(scope: string, payload: Uint8Array | readonly number[]): string {
  let text = ''
  for (const byte of payload) text += String.fromCharCode(byte)
  const base64 = btoa(text + String.fromCharCode(...checksum(utf8(scope), payload)))
  return VERSION + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

export function openCursor(scope: string, cursor: string): Uint8Array {
  if (!/^[\w-]+$/.test(cursor) || cursor.length % 4 === 2) throw invalidCursor()
  const text = atob(cursor.slice(1).replaceAll('-', '+').replaceAll('_', '/')).slice(0, -4)
  const payload = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) payload[at] = text.charCodeAt(at)
  // Sealing it again checks the version, the scope and every character at once.
  if (sealCursor(scope, payload) !== cursor) throw invalidCursor()
  return payload
}
