// A column's exact value, from a row into a cursor and back into a statement. The server writes it as text, after a
// letter for its tag, so no setting of the driver can round it.

import { parseDate } from '../../../../contract/date.ts'
import { demand } from '../../../../contract/demand.ts'
import { PaginationError } from '../../../../contract/error.ts'
import { fromHex, fromUtf8, utf8 } from '../../../cursor.ts'
import { NULL, type Value } from '../../../keyset/value.ts'
import type { Binding } from '../engine.ts'
import type { ColumnType } from './column-types.ts'
import { compareInstant, compareNumber, instantOf, isUnclear } from './inexact.ts'
import {
  asBytes,
  asDatetime,
  asDouble,
  asNumber,
  asText,
  asTime,
  isNumber,
  isPlain,
  isTime,
  MAX_SCALE,
} from './parameters.ts'

// Cursors hold a place in this list as their tag: only append.
const TAGS = [
  'null',
  'exact',
  'double',
  'text',
  'bytes',
  'position',
  'datetime',
  'instant',
  'time',
  'unclear',
  'fixed',
] as const

type Tag = (typeof TAGS)[number]

const letterOf = (tag: Tag): string => String.fromCharCode(97 + TAGS.indexOf(tag))

const tagged = (tag: Tag, value: string): string => `concat('${letterOf(tag)}', ${value})`

const fieldOf = (column: string): string => column.slice('paged.`'.length, -1)

function captureNumber(column: string, scale: number): string {
  const [exact, double] = [tagged('exact', `${column} + 0`), tagged('fixed', `CAST(${column} AS DOUBLE)`)]
  if (scale === 0) return exact
  // A DOUBLE can have a fixed number of decimals too, and is then printed with fewer than it has.
  return `if(CAST(${column} * 0 + 0.1 + 0.2 AS DOUBLE) = 0.3e0, ${exact}, ${double})`
}

function captureValue(column: string, type: ColumnType): string {
  demand(type.kind !== 'json', 'a column of the order', 'of another type than JSON', fieldOf(column))
  switch (type.kind) {
    case 'number':
      return captureNumber(column, type.scale)
    case 'float':
    case 'double':
      return tagged('double', `CAST(${column} AS DOUBLE)`)
    case 'listed':
      return tagged('position', `CAST(${column} AS UNSIGNED)`)
    case 'bytes':
      return tagged('bytes', `hex(${column})`)
    case 'date':
      return tagged('datetime', column)
    // A computed time is printed with fewer digits than it is compared with. A date with zeros cannot be cast.
    case 'datetime':
      return tagged('datetime', `coalesce(concat(CAST(${column} AS DATETIME(6))), concat(${column}))`)
    case 'timestamp':
      return `if(${isUnclear(column)}, ${tagged('unclear', column)}, ${tagged('instant', instantOf(column))})`
    case 'time':
      return tagged('time', `CAST(${column} AS TIME(6))`)
    default:
      return tagged('text', `hex(CONVERT(${column} USING utf8mb4))`)
  }
}

export const capture = (column: string, type: ColumnType): string =>
  `if(${column} <=> NULL, 'a', ${captureValue(column, type)})`

/** A capture is NULL if the value is larger than `max_allowed_packet`. */
export function read(captured: unknown): Value {
  demand(
    typeof captured === 'string',
    'a value of the order',
    'small enough for the server to send in hex',
    captured,
  )
  const [tag, text] = [captured.charCodeAt(0) - 97, captured.slice(1)]
  if (tag === NULL.tag) return NULL
  return { tag, bytes: TAGS[tag] === 'text' || TAGS[tag] === 'bytes' ? fromHex(text) : utf8(text) }
}

const KINDS: Partial<Record<Tag, readonly ColumnType['kind'][]>> = {
  exact: ['number'],
  double: ['double', 'float'],
  fixed: ['number'],
  text: ['text', 'spelt'],
  bytes: ['bytes'],
  position: ['listed'],
  datetime: ['datetime', 'date'],
  instant: ['timestamp'],
  time: ['time'],
}

/** Below any limit on how much of a value is sorted by. */
const SHORT = 64

/** The type that a cursor's value shows, if that is all that a seek needs to know. */
export function typeShownBy({ tag, bytes }: Value): ColumnType | undefined {
  const [kind] = KINDS[TAGS[tag] ?? 'null'] ?? []
  const text = fromUtf8(bytes)
  if (!kind || bytes.length > SHORT || (kind === 'text' && !isPlain(text))) return undefined
  const scale = text.split('.')[1]?.length ?? 0
  if (kind === 'datetime' && !text.includes(':')) return { kind: 'date' }
  if (kind !== 'number') return { kind }
  if (TAGS[tag] === 'fixed') return { kind, scale: 1 }
  return scale > MAX_SCALE ? undefined : { kind, scale }
}

/** A date such as 0000-00-00 can be stored, but strict mode refuses it in a statement. */
function bindDate(text: string): Binding | undefined {
  if (!/^\d{4}-\d\d-\d\d(?: \d\d:[0-5]\d:[0-5]\d(?:\.\d{1,6})?)?$/.test(text)) return undefined
  if (!text.startsWith('0000') && parseDate(text).toJSON()) return asDatetime(text)
  const digits = asNumber(text.replace(/[- :]/g, ''))
  return { ...digits, compare: (column, operator, sql) => `${column} + 0 ${operator} ${sql}` }
}

/** A condition with a subquery is not moved into the user's query, where a grouped column can have another value. */
const keptOutside = ({ sql, params }: Binding): Binding => ({
  sql: `(SELECT ${sql} FROM (SELECT 1) AS one)`,
  params,
})

function bindNumber(tag: Tag, text: string, type: ColumnType): Binding {
  if (tag === 'double' || (tag === 'fixed' && type.kind === 'number' && type.isIndexed)) return asDouble(text)
  // MariaDB rounds a grouped DOUBLE(10,2) when it copies it, and would also test the unrounded one.
  if (tag === 'fixed') return keptOutside(asDouble(text))
  const number = asNumber(text, type.kind === 'number' ? type.scale : 0)
  function compare(column: string, operator: string, sql: string): string {
    if (tag === 'exact') return compareNumber(column, operator, () => sql, type)
    if (tag === 'position') return `CAST(${column} AS UNSIGNED) ${operator} ${sql}`
    // A zero timestamp is no time of day.
    return Number(text) > 0 ? compareInstant(column, operator, () => sql) : `${column} + 0 ${operator} 0`
  }
  // Inside its query, the max() of an ENUM is text, and has no position.
  return { ...(tag === 'position' ? keptOutside(number) : number), compare }
}

const unclearSort = (field: string): PaginationError =>
  new PaginationError(
    'invalid_sort',
    `The sort by ${field} reaches an hour that comes twice in the database's time zone, so rows could be lost or out of order. ` +
      "The server can prevent this with SET time_zone = '+00:00'.",
  )

/** MySQL copies a TIMESTAMP as a time of day, which mixes the two hours that have the same times. */
export function checkCopied(field: string, captured: unknown): void {
  if (`${captured}`.startsWith(letterOf('unclear'))) throw unclearSort(field)
}

export function bind({ tag: place, bytes }: Value, type: ColumnType, column: string): Binding | undefined {
  const tag = TAGS[place] ?? 'null'
  if (tag === 'unclear') throw unclearSort(fieldOf(column))
  const text = fromUtf8(bytes)
  if (!KINDS[tag]?.includes(type.kind)) return undefined
  if (tag === 'text') return asText(text, type.kind === 'text' ? type.encoding : undefined)
  if (tag === 'bytes') return asBytes(bytes)
  if (tag === 'time') return isTime(text) ? asTime(text) : undefined
  if (tag === 'datetime') return bindDate(text)
  return isNumber(text) ? bindNumber(tag, text, type) : undefined
}
