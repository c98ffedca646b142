import { LEAST_MILLISECONDS } from '../../contract/date.ts'
import type { FilterValue, TextMatch } from '../../contract/filter.ts'
import { toHex } from '../cursor.ts'
import { isAscii, toNeedle } from '../needle.ts'
import type { Bind, Spelling } from './engine.ts'

/** SQLite has no type for dates. This gives the milliseconds of ISO text, of Unix seconds, or of milliseconds. */
const timeOf = (column: string): string =>
  `round(iif(typeof(${column}) = 'text', (julianday(${column}) - 2440587.5) * 86400000, ` +
  `${column} * iif(abs(${column}) < ${LEAST_MILLISECONDS}, 1000, 1)))`

const subject = (column: string, value: FilterValue | undefined): string =>
  value instanceof Date ? timeOf(column) : column

const isWhole = (value: FilterValue): boolean =>
  Number.isSafeInteger(value) ||
  value instanceof Date ||
  typeof value === 'bigint' ||
  typeof value === 'boolean'

const digits = (value: FilterValue): string => `${typeof value === 'bigint' ? value : +value}`

const MATCHES: Record<TextMatch, (text: string) => string> = {
  contains: (text) => `instr(${text}, needle.text) > 0`,
  startsWith: (text) => `instr(${text}, needle.text) = 1`,
  endsWith: (text) => `substr(${text}, -length(needle.text), length(needle.text)) = needle.text`,
  eqIgnoreCase: (text) => `${text} = needle.text`,
}

// D1 allows 100 parameters and LIKE patterns of 50 bytes, so a list is one JSON parameter, and LIKE is not used.
export const sqliteSpelling: Spelling = {
  placeholder: (): string => '?',

  compare(column: string, operator: string, value: FilterValue, bind: Bind): string {
    // Some drivers refuse a bigint, and bind a whole number as a real, which a TEXT column takes for "5.0".
    const bound = isWhole(value) ? `+CAST(${bind(digits(value))} AS INTEGER)` : bind(value)
    return `${subject(column, value)} ${operator} ${bound}`
  },

  among(column: string, values: readonly FilterValue[], bind: Bind): string {
    // JSON cannot hold the bytes that an ORM makes of some values.
    if (values[0] instanceof Uint8Array) {
      const list = JSON.stringify(values.map((value) => toHex(value as unknown as Uint8Array)))
      return `lower(hex(${column})) IN (SELECT value FROM json_each(${bind(list)}))`
    }
    const list = values.map((value) => (typeof value === 'string' ? JSON.stringify(value) : digits(value)))
    return `${subject(column, values[0])} IN (SELECT +value FROM json_each(${bind(`[${list}]`)}))`
  },

  match(columns: readonly string[], op: TextMatch, value: string, matchCase: boolean, bind: Bind): string {
    const { text, from, to } = toNeedle(value, matchCase)
    const pairs = from.flatMap((letter, at) => (isAscii(letter) ? [] : letter + to[at]))
    const replace = (inner: string, _: string, at: number): string =>
      `replace(${inner}, substr(needle.pairs, ${2 * at + 1}, 1), substr(needle.pairs, ${2 * at + 2}, 1))`
    const tests = columns.map((column) =>
      MATCHES[op](pairs.reduce(replace, matchCase ? column : `lower(${column})`)),
    )
    return `(SELECT ${tests.join(' OR ')} FROM (SELECT ${bind(text)} AS text, ${bind(pairs.join(''))} AS pairs) AS needle)`
  },
}
