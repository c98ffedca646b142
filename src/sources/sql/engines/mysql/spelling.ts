// A filter's conditions. Left to itself, MySQL would turn text into 0 to compare it with a number. So each value is
// sent as its column's type, and one that has no such form is refused.

import { parseDate } from '../../../../contract/date.ts'
import type { FilterValue, TextTest } from '../../../../contract/filter.ts'
import { fromHex, toHex, utf8 } from '../../../cursor.ts'
import { toLike, toNeedle } from '../../../filter/needle.ts'
import type { Probe } from '../engine.ts'
import type { Bind, Spelling } from '../spelling.ts'
import type { ColumnType, Text } from './column-types.ts'
import { compareMoment } from './dates.ts'
import { compareNumber, DIVIDED_SCALE } from './inexact.ts'
import type { Parameter } from './parameters.ts'
import {
  asBytes,
  asDouble,
  asNumber,
  asText,
  asTime,
  asUnicode,
  isNumber,
  isPlain,
  isTime,
} from './parameters.ts'
import { syntax } from './syntax.ts'

const UUID = /^[\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12}$/i
const ADDRESS = /^\d+(?:\.\d+){3}$|^[\da-f]*(?::[\da-f.]*){2,7}$/i

const placeholder = (_position: number): string => '?'

const written = ({ sql, params }: Parameter, bind: Bind): string => sql.replace('?', () => bind(params[0]))

/** The text of a UUID is too long for a column of 16 bytes, so there it can only mean those bytes. */
const bytesOf = (text: string, width: number | undefined): Uint8Array =>
  width === 16 && UUID.test(text) ? fromHex(text.replaceAll('-', '')) : utf8(text)

/** Undefined for a date, and for a value that is not of the type. */
function parameterOf(value: FilterValue, type: ColumnType): Parameter | undefined {
  // An ORM makes bytes of some values.
  if (value instanceof Uint8Array) return type.kind === 'bytes' ? asBytes(value) : undefined
  if (type.kind === 'number' || type.kind === 'float' || type.kind === 'double') {
    const text = `${typeof value === 'boolean' ? +value : value}`
    // The server would round a number that is too small for a double to 0.
    if (!isNumber(text) || (Number(text) === 0 && /^[^e]*[1-9]/i.test(text))) return undefined
    if (type.kind === 'number') return asNumber(text, type.scale)
    if (type.kind === 'double') return asDouble(text)
    // As a double, 9.99 is not the 9.99 of a FLOAT.
    const rounded = Math.fround(Number(text))
    return asDouble(rounded && Number.isFinite(rounded) ? `${rounded}` : text)
  }
  if (typeof value !== 'string') return undefined
  if (type.kind === 'text' || type.kind === 'listed') return asText(value, type.encoding)
  if (type.kind === 'bytes') return asBytes(bytesOf(value, type.width))
  if (type.kind === 'time') return isTime(value) ? asTime(value) : undefined
  return type.kind === 'spelt' && (UUID.test(value) || ADDRESS.test(value)) ? asUnicode(value) : undefined
}

function dateOf(value: FilterValue, { kind }: ColumnType): Date | undefined {
  const date = typeof value === 'string' ? parseDate(value) : value
  return /^(?:date|datetime|timestamp)$/.test(kind) && date instanceof Date && date.toJSON()
    ? date
    : undefined
}

export const fits = (value: FilterValue, type: ColumnType): boolean =>
  !!(parameterOf(value, type) ?? dateOf(value, type))

const asUtf8 = (column: string): string => `CONVERT(${column} USING utf8mb4) COLLATE utf8mb4_bin`

const mayLack = (text: FilterValue, { encoding }: Text): boolean =>
  encoding?.charset !== 'utf8mb4' && /[^\0-\x7f]/.test(`${text}`)

/** A character that the column cannot hold becomes a question mark. */
function survives(text: string, { encoding }: Text, bind: Bind): string {
  return `hex(${asUtf8(written(asText(text, encoding), bind))}) = ${bind(toHex(utf8(text)).toUpperCase())}`
}

/** Text that does not survive is equal to nothing. It has no place in the column's order, so a range by it is refused. */
function compareText(column: string, operator: string, text: string, type: Text, bind: Bind): string {
  const value = (): string => written(asText(text, type.encoding), bind)
  const tests = [`${column} ${operator} ${value()}`]
  // In the index of an ENUM, MySQL takes '2' for the second label.
  if (operator === '=' && type.kind === 'listed') tests.push(`concat(${column}) = ${value()}`)
  // The second half keeps the answer NULL for a NULL.
  if (operator === '=' && mayLack(text, type))
    tests.push(`(${survives(text, type, bind)} OR ${column} <> ${column})`)
  return `(${tests.join(' AND ')})`
}

/** Whether a value can bound a range of the column. Only the server knows which characters an encoding has. */
export async function canBound(value: string, type: ColumnType, probe: Probe): Promise<boolean> {
  if ((type.kind !== 'text' && type.kind !== 'listed') || !mayLack(value, type)) return true
  const params: unknown[] = []
  const test = survives(value, type, (param) => placeholder(params.push(param)))
  return Number(await probe.read(test, params)) === 1
}

function match(columns: readonly string[], test: TextTest, bind: Bind): string {
  const { text, from, to } = toNeedle(test.value, test.matchCase)
  const unicode = (letters: string): string => written(asUnicode(letters), bind)
  const replace = (inner: string, letter: string, at: number): string =>
    `replace(${inner}, ${unicode(letter)}, ${unicode(to[at] as string)})`
  // A collation would take different letters for the same.
  const tests = columns.map(
    (column) => `${from.reduce(replace, asUtf8(column))} LIKE ${unicode(toLike(text, test, '!'))} ESCAPE '!'`,
  )
  return `(${tests.join(' OR ')})`
}

/** Beside a YEAR, the server would take 50 for 2050, and round a fraction. */
const isOddYear = (value: FilterValue, type: ColumnType): boolean =>
  type.kind === 'number' && !!type.isYear && !/^(?:19[1-9]|20\d)\d$/.test(`${value}`)

/** Whether a value may have more decimals than its column. MySQL rounds such a value to look it up. */
function isFiner(value: FilterValue, type: ColumnType): boolean {
  const [digits = '', exponent] = `${value}`.split(/e/i)
  const [, fraction = ''] = digits.split('.')
  const decimals = fraction.search(/[1-9]0*$/) + 1
  if (type.kind === 'time') return decimals > 0
  return type.kind === 'number' && typeof value !== 'boolean' && (!!exponent || decimals > type.scale)
}

/** Whether a comparison with the value is a plain one, so that it can stand in an IN. */
function isListable(value: FilterValue, type: ColumnType): boolean {
  if (type.kind === 'number')
    return (
      !isOddYear(value, type) && !isFiner(value, type) && (type.scale < DIVIDED_SCALE || !!type.isIndexed)
    )
  if (type.kind === 'text') return !mayLack(value, type)
  // In a prepared statement, MySQL finds the wrong rows for a list of times.
  return type.kind !== 'listed' && type.kind !== 'time' && !dateOf(value, type)
}

export function spellingFor(typeOf: (column: string) => ColumnType): Spelling {
  function compare(column: string, operator: string, value: FilterValue, bind: Bind): string {
    const type = typeOf(column)
    const [parameter, date] = [parameterOf(value, type), dateOf(value, type)]
    if (date) return compareMoment(column, operator, date, type.kind === 'date', bind)
    // The request is refused before this is run.
    if (!parameter) return '1 = 0'
    if (type.kind === 'text' || type.kind === 'listed')
      return compareText(column, operator, `${value}`, type, bind)
    const write = (): string => written(parameter, bind)
    if (type.kind === 'time' && isFiner(value, type))
      return `CAST(${column} AS TIME(6)) ${operator} ${write()}`
    const test = compareNumber(isOddYear(value, type) ? `${column} + 0` : column, operator, write, type)
    return operator === '=' && isFiner(value, type) ? `(${test} AND ${column} + 0 = ${write()})` : test
  }

  function among(column: string, values: readonly FilterValue[], bind: Bind): string {
    const type = typeOf(column)
    const parameters = values.flatMap((value) => (isListable(value, type) && parameterOf(value, type)) || [])
    // With one double in a list, all are compared as doubles.
    const hasMixed = type.kind === 'number' && parameters.some(({ sql }) => sql.includes('DOUBLE'))
    if (parameters.length < values.length || hasMixed)
      return `(${values.map((value) => compare(column, '=', value, bind)).join(' OR ')})`
    return `${column} IN (${parameters.map((parameter) => written(parameter, bind))})`
  }

  return {
    ...syntax,
    placeholder,
    // Unlike a conversion, this takes on the collation of whatever it is compared with.
    value: (value: unknown, bind: Bind): string =>
      typeof value === 'string' && !isPlain(value) ? `_utf8mb4 x'${toHex(utf8(value))}'` : bind(value),
    compare,
    among,
    match,
  }
}
