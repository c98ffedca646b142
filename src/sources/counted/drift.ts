import { quote } from '../sql/fragments.ts'
import type { Counter } from './declaration.ts'
import type { Table } from './inspect.ts'
import { BRANCH, isNearest, LEAF, orderOf, startsAt } from './places.ts'
import { countBetween } from './spans.ts'
/** Counts the ranges that are wrong, and the rows that are in none. */
export function findDrift(table: Table, counter: Counter): string {
  const ranges = quote(counter.name)
  const pairs = (level: number): string =>
    `SELECT count(*) FROM ${ranges} AS low LEFT JOIN ${ranges} AS high ON ${isNearest(counter, 'high', level, '>', 'low')} WHERE low.level = ${level}`
  const leaves = `SELECT total(leaf.n), count(*) FROM ${ranges} AS leaf WHERE ${startsAt(counter, 'leaf', LEAF, '>=', 'low')}`
  // After the last branch, the end is a place beyond all others.
  const end = orderOf(counter, 'high').map((name) => `coalesce(${name}, 2)`)
  const inside = `${leaves} AND (${orderOf(counter, 'leaf')}) < (${end})`
  return (
    `SELECT (${pairs(LEAF)} AND low.n <> ${countBetween(table, counter, 'low', 'high')}) + ` +
    `(${pairs(BRANCH)} AND (low.n, low.parts) <> (${inside})) + ` +
    `abs((SELECT count(*) FROM ${quote(table.table)}) - (SELECT total(n) FROM ${ranges} WHERE level = ${BRANCH})) AS wrong`
  )
}
