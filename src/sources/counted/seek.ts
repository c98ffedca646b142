// Reads the user's rows from a boundary on. Like a cursor's seek, it is a list of arms that an index can
// serve. From ('b', 7) in the order (name, id), they are `name IS 'b' AND id >= 7` and then `name > 'b'`.
//
// Here the values are known only when the statement runs. A NULL needs another condition, so each column has
// a second arm for that case, and only one of the two gives rows.

import { sqlite } from '../sql/engines/sqlite/sqlite.ts'
import { column, quote } from '../sql/engines/standard.ts'
import { unionAll } from '../sql/statements/fragments.ts'
import { and, boundaryOf, decode, encode, fromNearest, LEAF, orderOf } from './boundaries.ts'
import type { Counter } from './declaration.ts'
import type { Table } from './schema/inspect.ts'

/** A column, and SQL for a boundary's value of it. */
export interface Bound {
  column: string
  value: string
}

interface Arm {
  /** Whether the arm applies at all. It does not depend on the row. */
  when: string[]
  where: string[]
  orderBy: string
}

/** The bounds of these columns, of which the first is the boundary's column number `first`. */
export const boundsAt = (names: readonly string[], range: string, first: number): Bound[] =>
  names.map((name, at) => ({ column: column(name), value: decode(range, first + at) }))

const tiedWith = (bounds: readonly Bound[]): string[] =>
  bounds.map(({ column, value }) => sqlite.prefer(`${column} IS ${value}`))

/** The arms for the rows at or after the bounds, in order. `rowid` is the column that is the rowid, if it is known. */
export function armsFrom(bounds: readonly Bound[], rowid?: string): Arm[] {
  const arms = bounds.map(({ column, value }, at): Arm[] => {
    const isLast = at === bounds.length - 1
    const tied = tiedWith(bounds.slice(0, at))
    const orderBy = `ORDER BY ${bounds.slice(at).map((bound) => bound.column)}`
    const seek = (comparison: string): Arm => ({
      when: [],
      where: [...tied, sqlite.prefer(`${column} ${comparison}`)],
      orderBy,
    })
    // Every rowid is a number, so one arm does for both cases.
    if (isLast && column === rowid) return [seek(`>= coalesce(${value}, -9e999)`)]
    // Told that few rows pass IS NOT NULL, SQLite would scan and sort a column that cannot be NULL.
    const afterNull = isLast ? tied : [...tied, `${column} IS NOT NULL`]
    return [
      seek(`${isLast ? '>=' : '>'} ${value}`),
      { when: [`${value} IS NULL`], where: afterNull, orderBy },
    ]
  })
  return arms.reverse().flat()
}

/** The names that `rowsFrom` gives the columns of the order. */
export const valuesOf = ({ order }: Counter): string[] => order.map((_, at) => `v${at}`)

/** The order's values for each row from the boundary of `range` to the end of its group. */
export function rowsFrom({ table, rowid }: Table, counter: Counter, range: string): string {
  const { group, order } = counter
  const values = order.map((name, at) => `${column(name)} AS v${at}`)
  const inGroup = tiedWith(boundsAt(group, range, 0))
  // Without a LIMIT, SQLite would leave out an arm's ORDER BY.
  return unionAll(
    armsFrom(boundsAt(order, range, group.length), rowid && column(rowid)).map(
      ({ when, where, orderBy }) =>
        `SELECT ${values} FROM ${quote(table)} AS paged WHERE ${and(...when, ...inGroup, ...where)} ${orderBy} LIMIT -1`,
    ),
  )
}

/**
 * For a statement on a counts table: counts the rows in the leaf at hand. They are those among the `limit` rows
 * from its boundary that come before the next leaf.
 */
export function countLeaf(table: Table, counter: Counter, limit: string): string {
  // After the last leaf the comparison is NULL, and every row counts.
  const isInside = `((${orderOf(counter, 'next')}) > (${encode(valuesOf(counter))})) IS NOT 0`
  const count = `SELECT count(*) FROM (${rowsFrom(table, counter, 'leaf')} LIMIT ${limit}) WHERE ${isInside}`
  // The short alias keeps the SQL small, and the join looks up the next leaf once instead of once a row.
  const next = `SELECT ${orderOf(counter)} ${fromNearest(counter, LEAF, '>', quote(counter.name))}`
  return `(SELECT (${count}) FROM (SELECT ${boundaryOf(counter)}) AS leaf LEFT JOIN (${next}) AS next)`
}
