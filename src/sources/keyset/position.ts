// The payload of a keyset cursor, format 1:
//
//   flags, then for each column: tag, length (two bytes, big-endian), bytes
//
// Flag 1: the page lies before the row, not after it. Flag 2: the values were too long for a URL, so
// only the key's are here, after a checksum of them all. Flag 4: the page includes the row. Flag 8: the
// key was seen to repeat, and two last bytes say how many rows with these values the client has had.
// The scope is the kind of source and the order.
import { demand } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'
import { checksum, invalidCursor, openCursor, sealCursor } from '../cursor.ts'
import type { Order } from './order.ts'
import type { Value } from './value.ts'

const BACKWARDS = 1
const BY_KEY = 2
const INCLUSIVE = 4
const TIED = 8
const MAX_INLINE_BYTES = 600

/** A place between two rows: just past the row that has these values, or with `inclusive`, just short of it. */
export interface Position {
  backwards: boolean
  inclusive?: boolean | undefined
  /** One for each term of the order, or with `digest`, for each term of the key. */
  values: readonly Value[]
  digest?: string | undefined
  /** Where the key repeats: how many rows with these values the client has had. */
  seen?: number | undefined
}

function scope(source: string, terms: readonly Sort[]): string {
  const parts = [source]
  for (const { field, direction, nulls } of terms)
    parts.push(field, nulls ? `${direction} ${nulls}` : direction)
  return JSON.stringify(parts)
}

const twoBytes = (count: number): number[] => [(count >> 8) & 0xff, count & 0xff]

function pack(values: readonly Value[]): number[] {
  const packed: number[] = []
  for (const { tag, bytes } of values) {
    packed.push(tag, ...twoBytes(bytes.length))
    for (const byte of bytes) packed.push(byte)
  }
  return packed
}

export const keyValuesOf = ({ key, terms }: Order, values: readonly Value[]): Value[] =>
  values.filter((_, index) => key.includes(terms[index] as Sort))

export const cursorExpired = (): PaginationError =>
  new PaginationError('cursor_expired', 'cursor points at a row that has changed. Start without it.', {
    status: 410,
  })

/** A cursor that was too short for its values takes those of its row, if that is unchanged. */
export function recalled(position: Position, current: readonly Value[] | undefined): Position {
  if (!current) throw cursorExpired()
  const forms = [current, current.map((value) => value.printed ?? value)]
  if (!forms.some((form) => checksum(pack(form)).join() === position.digest)) throw cursorExpired()
  return { ...position, values: current, digest: undefined }
}

/** A seek passes over all `tied` rows that have the cursor's values, so the client must have had them all. */
export function demandUniqueKey({ key }: Order, tied: number, seen: number): void {
  const rule = 'unique, but it repeats, so a cursor would lose rows (does a join repeat it?)'
  demand(tied <= seen, 'key', rule, key.map(({ field }) => field).join(', '))
}

export function writePosition(
  source: string,
  order: Order,
  { values, backwards, inclusive, seen }: Position,
): string {
  const flags = (backwards ? BACKWARDS : 0) | (inclusive ? INCLUSIVE : 0) | (seen ? TIED : 0)
  const whole = pack(values)
  const key = keyValuesOf(order, values)
  const inline = whole.length <= MAX_INLINE_BYTES || key.length === values.length
  const payload = inline ? [flags, ...whole] : [flags | BY_KEY, ...checksum(whole), ...pack(key)]
  return sealCursor(scope(source, order.terms), seen ? [...payload, ...twoBytes(seen)] : payload)
}

export function readPosition(source: string, order: Order, cursor: string): Position {
  const payload = openCursor(scope(source, order.terms), cursor)
  const flags = payload[0] ?? 0
  const byKey = (flags & BY_KEY) !== 0
  let at = byKey ? 5 : 1
  const byte = (): number => payload[at++] ?? 0
  const count = (): number => byte() * 256 + byte()
  const values = (byKey ? order.key : order.terms).map((): Value => {
    const tag = byte()
    const length = count()
    at += length
    return { tag, bytes: payload.slice(at - length, at) }
  })
  const seen = flags & TIED ? count() : undefined
  if (at !== payload.length || flags >= 2 * TIED || seen === 0) throw invalidCursor()
  return {
    backwards: (flags & BACKWARDS) !== 0,
    inclusive: (flags & INCLUSIVE) !== 0,
    values,
    digest: byKey ? payload.slice(1, 5).join() : undefined,
    seen,
  }
}
