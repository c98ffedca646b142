import type { FilterValue, TextMatch, TextTest } from '../../../../contract/filter.ts'
import { invalidFilter } from '../../../../contract/filter.ts'
import { toHex, utf8 } from '../../../cursor.ts'
import type { Needle } from '../../../filter/needle.ts'
import { isAscii, toNeedle } from '../../../filter/needle.ts'
import type { Bind, Spelling } from '../spelling.ts'
import { standard } from '../standard.ts'
import { looseBound, timeOfColumn, timeOfDate } from './time.ts'

const isWhole = (value: FilterValue): boolean =>
  Number.isSafeInteger(value) || typeof value === 'bigint' || typeof value === 'boolean'

const digits = (value: FilterValue): string => `${typeof value === 'bigint' ? value : +value}`

function toJson(value: FilterValue): string {
  if (value instanceof Date) return JSON.stringify(timeOfDate(value))
  return typeof value === 'string' ? JSON.stringify(value) : digits(value)
}

const MATCHES: Record<TextMatch, (text: string) => string> = {
  contains: (text) => `instr(${text}, needle.text) > 0`,
  startsWith: (text) => `instr(${text}, needle.text) = 1`,
  endsWith: (text) => `substr(${text}, -length(needle.text), length(needle.text)) = needle.text`,
  eqIgnoreCase: (text) => `${text} = needle.text`,
}

const MAX_PATTERN_BYTES = 50
const MAX_WRITTEN = 1000

/** A GLOB for the text in `lower()` of a column. It is whole, or else matches as much of its start as fits. */
function toGlob({ text, from, to }: Needle, { op, wildcards }: TextTest): { glob: string; isWhole: boolean } {
  const letters = Array.from(text, (letter, at) => {
    const others = from.filter((form, place) => to[place] === letter && !isAscii(form))
    if (wildcards?.includes(at)) return '?'
    return others.length > 0 || '*?['.includes(letter) ? `[${letter}${others.join('')}]` : letter
  })
  const start = op === 'contains' || op === 'endsWith' ? '*' : ''
  const whole = start + letters.join('') + (op === 'contains' || op === 'startsWith' ? '*' : '')
  if (utf8(whole).length <= MAX_PATTERN_BYTES) return { glob: whole, isWhole: true }
  let glob = start
  for (const letter of letters) {
    if (utf8(glob + letter).length >= MAX_PATTERN_BYTES) break
    glob += letter
  }
  return { glob: `${glob}*`, isWhole: false }
}

/** Each letter that is not ASCII costs a `replace` for every row, so a GLOB rules out most rows first. */
function match(columns: readonly string[], test: TextTest, bind: Bind): string {
  const { op, matchCase, wildcards } = test
  const needle = toNeedle(test.value, matchCase)
  const pairs = needle.from.flatMap((letter, at) => (isAscii(letter) ? [] : letter + needle.to[at]))
  const { glob, isWhole } = toGlob(needle, test)
  if (wildcards && !isWhole)
    throw invalidFilter('A pattern with _ is too long for this database. To find the sign, put \\ before it.')
  const texts = columns.map((column) => (matchCase ? column : `lower(${column})`))
  const replace = (inner: string, _: string, at: number): string =>
    `replace(${inner}, substr(needle.pairs, ${2 * at + 1}, 1), substr(needle.pairs, ${2 * at + 2}, 1))`
  function testOf(text: string): string {
    if (pairs.length === 0 && !wildcards) return MATCHES[op](text)
    return `${text} GLOB needle.glob${isWhole ? '' : ` AND ${MATCHES[op](pairs.reduce(replace, text))}`}`
  }
  const values = `SELECT ${bind(needle.text)} AS text, ${bind(pairs.join(''))} AS pairs, ${bind(glob)} AS glob`
  // Only in a WHERE does SQLite skip the rest of an AND.
  return `EXISTS (SELECT 1 FROM (${values}) AS needle WHERE ${texts.map(testOf).join(' OR ')})`
}

/** D1 bills a row for each entry of a JSON list, so digits are written out. */
const isWrittenOut = (values: readonly FilterValue[]): boolean =>
  values.length <= MAX_WRITTEN && values.every(isWhole)

const listed = (values: readonly FilterValue[], bind: Bind): string =>
  `SELECT +value FROM json_each(${bind(`[${values.map(toJson)}]`)})`

/** The same for two values that a column's affinity or collation might take for one. */
function likeness(value: FilterValue): unknown {
  if (typeof value !== 'string') return value
  const letters = value.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().trim()
  return letters === '' || Number.isNaN(Number(letters)) ? letters : Number(letters)
}

// D1 allows 100 parameters and patterns of 50 bytes, so a list is one JSON parameter.
export const sqliteSpelling: Spelling = {
  ...standard,
  placeholder: (): string => '?',

  compare(column: string, operator: string, value: FilterValue, bind: Bind): string {
    if (value instanceof Date) return `${timeOfColumn(column)} ${operator} ${bind(timeOfDate(value))}`
    // Some drivers refuse a bigint, and bind a whole number as a real, which a TEXT column takes for "5.0".
    const bound = isWhole(value) ? `+CAST(${bind(digits(value))} AS INTEGER)` : bind(value)
    return `${column} ${operator} ${bound}`
  },

  among(column: string, values: readonly FilterValue[], bind: Bind): string {
    // JSON cannot hold the bytes that an ORM makes of some values.
    if (values[0] instanceof Uint8Array) {
      const list = JSON.stringify(values.map((value) => toHex(value as unknown as Uint8Array)))
      return `iif(${column} IS NULL, NULL, lower(hex(${column}))) IN (SELECT value FROM json_each(${bind(list)}))`
    }
    if (isWrittenOut(values)) return `${column} IN (${values.map(digits)})`
    const subject = values[0] instanceof Date ? timeOfColumn(column) : column
    return `${subject} IN (${listed(values, bind)})`
  },

  match,
  listed,
  areDistinct: (values: readonly FilterValue[]): boolean =>
    new Set(values.map(likeness)).size === values.length,
  costOf: (values: readonly FilterValue[]): number => (isWrittenOut(values) ? 0 : values.length),
  looseBound,
}
