// The values in a store's cursors. They are the items' own, so each keeps its JavaScript type.

import { demand } from '../../contract/demand.ts'
import type { FilterValue } from '../../contract/filter.ts'
import { fromUtf8, invalidCursor, utf8 } from '../cursor.ts'
import type { Value } from '../keyset/value.ts'
import { NULL } from '../keyset/value.ts'

// Cursors hold these tags.
const TEXT = 1
const NUMBER = 2
const BIGINT = 3
const BOOLEAN = 4
const DATE = 5
const BYTES = 6

const tagged = (tag: number, value: unknown): Value => ({ tag, bytes: utf8(`${value}`) })

/** Any other object, such as a Decimal or an ObjectId, is taken as its text. */
export function toValue(field: string, value: unknown): Value {
  if (value == null) return NULL
  if (value instanceof Date) return tagged(DATE, value.getTime())
  if (value instanceof Uint8Array) return { tag: BYTES, bytes: value }
  if (typeof value === 'number') return tagged(NUMBER, value)
  if (typeof value === 'bigint') return tagged(BIGINT, value)
  if (typeof value === 'boolean') return tagged(BOOLEAN, value)
  const hasText = !Array.isArray(value) && value.toString !== Object.prototype.toString
  demand(hasText, `the sort field ${field}`, 'a single value', value)
  return tagged(TEXT, value)
}

export function fromValue({ tag, bytes }: Value): FilterValue | null {
  const text = fromUtf8(bytes)
  if (tag === NULL.tag) return null
  if (tag === TEXT) return text
  if (tag === BYTES) return bytes as unknown as FilterValue
  if (tag === BOOLEAN) return text === 'true'
  if (tag === BIGINT && /^-?\d+$/.test(text)) return BigInt(text)
  if (tag === NUMBER && (text === 'NaN' || !Number.isNaN(+text))) return +text
  if (tag === DATE && new Date(+text).toJSON()) return new Date(+text)
  throw invalidCursor()
}

const isSame = (one: Value, other: Value | undefined): boolean =>
  one.tag === other?.tag &&
  one.bytes.length === other.bytes.length &&
  one.bytes.every((byte, at) => byte === other.bytes[at])

export const areSame = (one: readonly Value[], other: readonly Value[]): boolean =>
  one.every((value, at) => isSame(value, other[at]))
