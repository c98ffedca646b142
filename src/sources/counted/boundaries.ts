// A boundary is where a range starts: a value for each column of a counter's group and of its order.
// A primary key holds no NULL, and a comparison with one fails, so each value is stored as two columns.
// `has0` is 0 for NULL, and `at0` is then 0 too. NULLs sort first, so a boundary whose order is all zeros is
// the start of its group.
//
// In these functions `range` and `other` are aliases of rows that have such columns.

import { quote } from '../sql/engines/standard.ts'
import type { Counter } from './declaration.ts'

/** The levels of a counts table. */
export const LEAF = 0
export const BRANCH = 1
/** The one row on this level says that the table is filled. Its `n` is the most rows that a recount reads. */
export const FILLED = 2

/** A level, or SQL that gives one. */
type Level = number | string

const pairs = (from: number, count: number, alias: string): string[] =>
  Array.from({ length: count }, (_, at) => [`has${from + at}`, `at${from + at}`])
    .flat()
    .map((name) => (alias ? `${alias}.${name}` : name))

export const groupOf = ({ group }: Counter, range = ''): string[] => pairs(0, group.length, range)

export const orderOf = ({ group, order }: Counter, range = ''): string[] =>
  pairs(group.length, order.length, range)

export const boundaryOf = (counter: Counter, range = ''): string[] => [
  ...groupOf(counter, range),
  ...orderOf(counter, range),
]

export const encode = (values: readonly string[]): string[] =>
  values.flatMap((value) => [`${value} IS NOT NULL`, `coalesce(${value}, 0)`])

/** The value of a boundary's column number `at`, counting the group's columns first. */
export const decode = (range: string, at: number): string => `iif(${range}.has${at}, ${range}.at${at}, NULL)`

/** A select list that gives values the columns of a boundary. */
export const asBoundary = (counter: Counter, values: readonly string[]): string =>
  encode(values)
    .map((value, at) => `${value} AS ${boundaryOf(counter)[at]}`)
    .join(', ')

export const and = (...conditions: readonly string[]): string => conditions.join(' AND ') || '1'

// Without an alias, a column is one of the innermost counts table.
const levelOf = (range: string): string => (range ? `${range}.level` : 'level')

/** `range` is on this level, in the group of `other`. */
export function inGroup(counter: Counter, range: string, level: Level, other: string): string {
  const others = groupOf(counter, other)
  return and(
    `${levelOf(range)} = ${level}`,
    ...groupOf(counter, range).map((name, at) => `${name} = ${others[at]}`),
  )
}

/** `range` is on this level, in the group of `other`, and its boundary compares so with that of `other`. */
export const compares = (
  counter: Counter,
  range: string,
  level: Level,
  comparison: string,
  other: string,
): string =>
  and(
    inGroup(counter, range, level, other),
    `(${orderOf(counter, range)}) ${comparison} (${orderOf(counter, other)})`,
  )

export const inOrder = (counter: Counter, range: string, backwards = false): string =>
  `ORDER BY ${orderOf(counter, range).map((name) => (backwards ? `${name} DESC` : name))}`

type Comparison = '<' | '<=' | '>'

/** The rest of a SELECT of the nearest range that compares so with `other`. By `<=`, it is the one that holds it. */
export const fromNearest = (counter: Counter, level: Level, comparison: Comparison, other: string): string =>
  `FROM ${quote(counter.name)} AS near WHERE ${compares(counter, '', level, comparison, other)} ` +
  `${inOrder(counter, '', comparison !== '>')} LIMIT 1`

/** The primary key of a counts table. */
export const keyOf = (counter: Counter, range = ''): string =>
  `${levelOf(range)},${boundaryOf(counter, range)}`

export const isNearest = (
  counter: Counter,
  range: string,
  level: Level,
  comparison: Comparison,
  other: string,
): string =>
  `(${keyOf(counter, range)}) = (SELECT ${keyOf(counter)} ${fromNearest(counter, level, comparison, other)})`

export const startsGroup = (counter: Counter, range: string): string =>
  and(...counter.order.map((_, at) => `NOT ${range}.has${counter.group.length + at}`))
