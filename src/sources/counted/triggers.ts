// The triggers on the user's table. After each write they count again the leaves that it touched. Adding
// and subtracting one would read less, but other triggers and cascades can change a row before ours run,
// and a count is right whatever came before.

import { column, quote, unionAll } from '../sql/fragments.ts'
import type { Counter } from './declaration.ts'
import { countedColumns } from './declaration.ts'
import type { Table } from './inspect.ts'
import { asPlace, columnsAt, encode, isNearest, isStart, LEAF, orderOf } from './places.ts'
import type { Sizes } from './ranges.ts'
import { FILLED, inboxOf, most, trigger } from './ranges.ts'
import { armsFrom, boundsAt, countBetween, rowsInGroup } from './spans.ts'
import { differ, field, isGone, sameKey, watch, watchOf } from './watch.ts'

/** Counts the leaves that hold the places of these rows, and of the watched rows that have gone. */
function recount(table: Table, counter: Counter, rows: readonly string[], { leaf }: Sizes): string {
  const { group, order } = counter
  const ranges = quote(counter.name)
  const names = [...group, ...order]
  const placeOf = (row: string): string =>
    `SELECT ${asPlace(
      counter,
      names.map((name) => field(row, name)),
    )}`
  const moved = rows.length > 1 ? ` WHERE ${differ(names, 'OLD', 'NEW')}` : ''
  const places = rows.map((row) => placeOf(row) + moved)
  if (rows.includes('NEW'))
    places.push(
      `${placeOf('watched')} FROM ${watchOf(table)} AS watched WHERE ${isGone(table, 'watched', names)}`,
    )

  // A new group has no leaf yet, and is counted from its start.
  const start = [
    ...group.map(
      (name, at) => `place.has${at}, place.at${at} COLLATE ${table.collations.get(name)} AS at${at}`,
    ),
    ...orderOf(counter).map((name) => `coalesce(leaf.${name}, 0) AS ${name}`),
  ]
  const leaves =
    `SELECT DISTINCT ${start}, leaf.n AS was FROM (${places.join(' UNION ALL ')}) AS place ` +
    `LEFT JOIN ${ranges} AS leaf ON ${isNearest(counter, 'leaf', LEAF, '<=', 'place')} ` +
    `WHERE EXISTS (SELECT 1 FROM ${ranges} WHERE level = ${FILLED})`
  // The OFFSET keeps SQLite from copying the count into each place that uses it.
  const counted =
    `SELECT low.*, ${countBetween(table, counter, 'low', 'high')} AS n, high.n IS NULL AND ${isStart(counter, 'low')} AS alone ` +
    `FROM (${leaves}) AS low LEFT JOIN ${ranges} AS high ON ${isNearest(counter, 'high', LEAF, '>', 'low')} LIMIT -1 OFFSET 0`

  const key = table.key.map(column)
  const inLeaf = unionAll(
    armsFrom(boundsAt(order, 'counted', group.length)).map(
      ({ when, where }) =>
        `SELECT ${key} ${rowsInGroup(table, counter, 'counted')} AND ${when} AND ${where} LIMIT ${leaf + 1}`,
    ),
  )
  const cut = `SELECT * FROM (${inLeaf}) WHERE counted.n > ${most(leaf)} AND counted.was IS NOT NULL LIMIT 1 OFFSET ${leaf}`
  return (
    `INSERT INTO ${inboxOf(counter)} SELECT ${columnsAt(counter, 'counted')}, counted.was, counted.n, counted.alone, ` +
    `${field('cut', table.key[0] as string)} IS NOT NULL, ${encode(order.map((name) => field('cut', name)))} FROM (${counted}) AS counted ` +
    `LEFT JOIN ${quote(table.table)} AS cut ON (${table.key.map((name) => field('cut', name))}) = (${cut}) WHERE counted.n <> coalesce(counted.was, 0)`
  )
}

export function createTriggers(table: Table, sizes: Sizes): string[] {
  const { prefix, counters, key } = table
  const on = `ON ${quote(table.table)}`
  const names = countedColumns(table)
  const list = watchOf(table)
  const recountAll = (...rows: string[]): string[] =>
    counters.map((counter) => recount(table, counter, rows, sizes))
  // A watched row that has only moved may still be removed, so its entry follows it.
  const followKey = `UPDATE ${list} SET (${key.map(quote)}) = (${key.map((name) => field('NEW', name))}) WHERE ${differ(key, 'OLD', 'NEW')} AND ${sameKey(table, list, 'OLD')}`
  const tidy = [
    `DELETE FROM ${list} WHERE ${isGone(table, list, [])}`,
    `UPDATE ${list} SET (${names.map(quote)}) = (SELECT ${names.map(column)} FROM ${quote(table.table)} AS paged WHERE ${sameKey(table, 'paged', list)}) WHERE ${isGone(table, list, names)}`,
  ]
  const matters = `${differ(names, 'OLD', 'NEW')} OR EXISTS (SELECT 1 FROM ${list} WHERE ${isGone(table, list, names)})`
  return [
    `CREATE TABLE ${list} (_page_entry INTEGER PRIMARY KEY, ${names.map(quote)})`,
    trigger(`${prefix}watch_insert`, `BEFORE INSERT ${on}`, watch(table, false)),
    trigger(`${prefix}watch_update`, `BEFORE UPDATE ${on}`, watch(table, true)),
    trigger(`${prefix}count_insert`, `AFTER INSERT ${on}`, [...recountAll('NEW'), ...tidy]),
    trigger(`${prefix}count_update`, `AFTER UPDATE ${on} WHEN ${matters}`, [
      ...recountAll('OLD', 'NEW'),
      followKey,
      ...tidy,
    ]),
    trigger(`${prefix}count_delete`, `AFTER DELETE ${on}`, recountAll('OLD')),
  ]
}
