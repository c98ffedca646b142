import type { FilterValue, TextMatch, TextTest } from '../../contract/filter.ts'
import { invalidFilter } from '../../contract/filter.ts'
import { toHex, utf8 } from '../cursor.ts'
import { isAscii, toNeedle } from '../needle.ts'
import type { Bind, Spelling } from './engine.ts'
import { timeOfColumn, timeOfDate } from './sqlite-time.ts'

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

function toGlob(text: string, { op, wildcards }: TextTest): string {
  const letters = Array.from(text, (letter, at) =>
    wildcards?.includes(at) ? '?' : letter.replace(/[*?[]/, '[$&]'),
  )
  const start = op === 'contains' || op === 'endsWith' ? '*' : ''
  const end = op === 'contains' || op === 'startsWith' ? '*' : ''
  const glob = start + letters.join('') + end
  if (utf8(glob).length <= MAX_PATTERN_BYTES) return glob
  throw invalidFilter(
    `A pattern with _ must have at most ${MAX_PATTERN_BYTES} bytes. To find the sign, put \\ before it.`,
  )
}

// D1 allows 100 parameters and patterns of 50 bytes, so a list is one JSON parameter, and only wildcards need GLOB.
export const sqliteSpelling: Spelling = {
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
    const subject = values[0] instanceof Date ? timeOfColumn(column) : column
    return `${subject} IN (SELECT +value FROM json_each(${bind(`[${values.map(toJson)}]`)}))`
  },

  match(columns: readonly string[], test: TextTest, bind: Bind): string {
    const { op, value, matchCase, wildcards } = test
    const { text, from, to } = toNeedle(value, matchCase)
    const pairs = from.flatMap((letter, at) => (isAscii(letter) ? [] : letter + to[at]))
    const replace = (inner: string, _: string, at: number): string =>
      `replace(${inner}, substr(needle.pairs, ${2 * at + 1}, 1), substr(needle.pairs, ${2 * at + 2}, 1))`
    const tests = columns
      .map((column) => pairs.reduce(replace, matchCase ? column : `lower(${column})`))
      .map((folded) => (wildcards ? `${folded} GLOB needle.text` : MATCHES[op](folded)))
    const needle = `SELECT ${bind(wildcards ? toGlob(text, test) : text)} AS text, ${bind(pairs.join(''))} AS pairs`
    return `(SELECT ${tests.join(' OR ')} FROM (${needle}) AS needle)`
  },
}
