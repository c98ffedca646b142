// A place is a position in a counter's order: a value for each column of its group and of its order.
// A primary key holds no NULL, and a comparison with one fails, so a place spells each value as two
// columns: `has0` is 0 for NULL, and `at0` is then 0 too. NULLs come first, so a place whose order is all
// zeros is the start of its group.
//
// In these functions a place is the alias of a row that has such columns.

import { quote } from '../sql/fragments.ts'
import type { Counter } from './declaration.ts'

export const LEAF = 0
export const BRANCH = 1

const pairs = (from: number, count: number, alias: string): string[] =>
  Array.from({ length: count }, (_, at) => [`has${from + at}`, `at${from + at}`])
    .flat()
    .map((name) => (alias ? `${alias}.${name}` : name))

export const groupOf = ({ group }: Counter, place = ''): string[] => pairs(0, group.length, place)

export const orderOf = ({ group, order }: Counter, place = ''): string[] =>
  pairs(group.length, order.length, place)

export const columnsAt = (counter: Counter, place = ''): string[] => [
  ...groupOf(counter, place),
  ...orderOf(counter, place),
]

export const encode = (values: readonly string[]): string[] =>
  values.flatMap((value) => [`${value} IS NOT NULL`, `coalesce(${value}, 0)`])

/** A select list that makes a place of values. */
export const asPlace = (counter: Counter, values: readonly string[]): string =>
  encode(values)
    .map((value, at) => `${value} AS ${columnsAt(counter)[at]}`)
    .join(', ')

/** The value of a place's column number `at`, counting the group's columns first. */
export const decode = (place: string, at: number): string => `iif(${place}.has${at}, ${place}.at${at}, NULL)`

export const and = (...conditions: readonly string[]): string => conditions.join(' AND ') || '1'

/** `range` is on this level, in the place's group. */
export const inGroup = (counter: Counter, range: string, level: number | string, place: string): string =>
  and(`${range}.level = ${level}`, ...groupOf(counter).map((name) => `${range}.${name} = ${place}.${name}`))

/** `range` is on this level, in the place's group, and its start compares so with the place. */
export const startsAt = (
  counter: Counter,
  range: string,
  level: number | string,
  comparison: string,
  place: string,
): string =>
  and(
    inGroup(counter, range, level, place),
    `(${orderOf(counter, range)}) ${comparison} (${orderOf(counter, place)})`,
  )

export const inOrder = (counter: Counter, range: string, backwards = false): string =>
  `ORDER BY ${orderOf(counter, range).map((name) => (backwards ? `${name} DESC` : name))}`

/** `range` is the nearest on its level whose start compares so with the place. By `<=`, it holds the place. */
export function isNearest(
  counter: Counter,
  range: string,
  level: number | string,
  comparison: '<' | '<=' | '>',
  place: string,
): string {
  const nearest =
    `SELECT near.level, ${columnsAt(counter, 'near')} FROM ${quote(counter.name)} AS near ` +
    `WHERE ${startsAt(counter, 'near', level, comparison, place)} ${inOrder(counter, 'near', comparison !== '>')} LIMIT 1`
  return `(${range}.level, ${columnsAt(counter, range)}) = (${nearest})`
}

export const isStart = (counter: Counter, place: string): string =>
  and(...counter.order.map((_, at) => `NOT ${place}.has${counter.group.length + at}`))
