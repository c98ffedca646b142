// The user's rows from one place on, or between two. Like a cursor's seek, each is a list of arms that an
// index can serve. Here the values are known only when the statement runs, so where a NULL needs another
// condition there is an arm for each case, and only one of them passes its test.

import { column, quote } from '../sql/fragments.ts'
import { sqlite } from '../sql/sqlite.ts'
import type { Counter } from './declaration.ts'
import type { Table } from './inspect.ts'
import { and, decode } from './places.ts'

/** A column of the order, and a place's value for it. */
interface Bound {
  column: string
  value: string
}

const seekBy = (condition: string): string => sqlite.prefer(condition)

const tiedWith = (bounds: readonly Bound[]): string[] =>
  bounds.map(({ column, value }) => seekBy(`${column} IS ${value}`))

/** `where` is what to seek by. `when` says if the arm applies at all, and does not depend on the row. */
interface Arm {
  when: string
  where: string
}

/** The two ways to come after a value. */
const after = ({ column, value }: Bound): Arm[] => [
  { when: '1', where: seekBy(`${column} > ${value}`) },
  // Told that few rows pass this, SQLite would scan and sort a column that cannot be NULL.
  { when: `${value} IS NULL`, where: `${column} IS NOT NULL` },
]

/** The arms for the rows at or after a place, in order. Each `where` ends in its ORDER BY. */
export function armsFrom(bounds: readonly Bound[]): Arm[] {
  const arms = bounds.map((bound, at) => {
    const order = `ORDER BY ${bounds.slice(at).map(({ column }) => column)}`
    return after(bound).map(({ when, where }) => ({
      when,
      where: `${and(...tiedWith(bounds.slice(0, at)), where)} ${order}`,
    }))
  })
  return [{ when: '1', where: and(...tiedWith(bounds)) }, ...arms.reverse().flat()]
}

export const boundsAt = (names: readonly string[], place: string, first: number): Bound[] =>
  names.map((name, at) => ({ column: column(name), value: decode(place, first + at) }))

export const rowsInGroup = ({ table }: Table, { group }: Counter, place: string): string =>
  `FROM ${quote(table)} AS paged WHERE ${and(...tiedWith(boundsAt(group, place, 0)))}`

/** Counts the rows from the place `low` up to the range `high`, which is all NULL if no range follows. */
export function countBetween(table: Table, counter: Counter, low: string, high: string): string {
  const { group, order } = counter
  const lows = boundsAt(order, low, group.length)
  const highs = boundsAt(order, high, group.length)
  const arms = [tiedWith(lows)]
  let agree = `${high}.n IS NOT NULL`
  for (const [at, bound] of lows.entries()) {
    const { column, value } = highs[at] as Bound
    const below = seekBy(`${column} < ${value}`)
    // While the two places agree, the rows that are tied with `low` end at `high`. After that, all of them count.
    for (const { when, where } of after(bound)) {
      const tied = tiedWith(lows.slice(0, at))
      arms.push([agree, when, ...tied, where, below], [`NOT (${agree})`, when, ...tied, where])
    }
    if (at > 0) {
      const tied = [`${high}.n IS NOT NULL AND NOT (${agree})`, ...tiedWith(highs.slice(0, at))]
      arms.push([...tied, below])
      if (table.columns.get(order[at] as string)?.nullable)
        arms.push([...tied, `${value} IS NOT NULL AND ${column} IS NULL`])
    }
    const number = group.length + at
    agree += ` AND ${high}.has${number} = ${low}.has${number} AND ${high}.at${number} = ${low}.at${number}`
  }
  return arms
    .map((arm) => `(SELECT count(*) ${rowsInGroup(table, counter, low)} AND ${and(...arm)})`)
    .join(' + ')
}
