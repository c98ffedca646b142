// The payload of a SQL cursor, format 1:
//
//   flags, then for each column: tag, length (two bytes, big-endian), bytes
//
// Flag 1: the page lies before the row, not after it. Flag 2: the values were too long for a URL, so
// only the key's are here, after a checksum of them all. The scope is the engine and the order.
import type { Sort } from '../../contract/page.ts'
import { checksum, invalidCursor, openCursor, sealCursor } from '../cursor.ts'
import type { Engine, Value } from './engine.ts'
import type { Order } from './order.ts'

const BACKWARDS = 1
const BY_KEY = 2
const MAX_INLINE_BYTES = 600

/** The row that a cursor points at. */
export interface Position {
  backwards: boolean
  /** One for each term of the order, or with `digest`, for each term of the key. */
  values: Value[]
  digest: string | undefined
}

const scope = (engine: Engine, terms: readonly Sort[]): string =>
  JSON.stringify([engine.name, ...terms.flatMap(({ field, direction }) => [field, direction])])

const pack = (values: readonly Value[]): number[] =>
  values.flatMap(({ tag, bytes }) => [tag, (bytes.length >> 8) & 0xff, bytes.length & 0xff, ...bytes])

export const digestOf = (values: readonly Value[]): string => checksum(pack(values)).join()

export function writePosition(
  engine: Engine,
  order: Order,
  values: readonly Value[],
  backwards: boolean,
): string {
  const flags = backwards ? BACKWARDS : 0
  const whole = pack(values)
  const key = values.filter((_, index) => order.key.includes(order.terms[index] as Sort))
  const inline = whole.length <= MAX_INLINE_BYTES || key.length === values.length
  const payload = inline ? [flags, ...whole] : [flags | BY_KEY, ...checksum(whole), ...pack(key)]
  return sealCursor(scope(engine, order.terms), payload)
}

export function readPosition(engine: Engine, order: Order, cursor: string): Position {
  const payload = openCursor(scope(engine, order.terms), cursor)
  const flags = payload[0] ?? 0
  const byKey = (flags & BY_KEY) !== 0
  let at = byKey ? 5 : 1
  const values = (byKey ? order.key : order.terms).map((): Value => {
    const [tag = 0, high = 0, low = 0] = payload.subarray(at, at + 3)
    const start = at + 3
    at = start + high * 256 + low
    return { tag, bytes: payload.slice(start, at) }
  })
  if (at !== payload.length || flags > (BACKWARDS | BY_KEY)) throw invalidCursor()
  return {
    backwards: (flags & BACKWARDS) !== 0,
    values,
    digest: byKey ? payload.slice(1, 5).join() : undefined,
  }
}
