// The triggers on the user's table. After each write they count again the leaves that it touched. Adding
// and subtracting one would read less, but other triggers and cascades can change a row before ours run,
// and a count is right whatever came before.

import { quote } from '../../sql/engines/standard.ts'
import { asBoundary, BRANCH, encode, FILLED, isNearest, keyOf, LEAF, orderOf } from '../boundaries.ts'
import type { Counter } from '../declaration.ts'
import { columnsOf, countedColumns } from '../declaration.ts'
import type { Table } from '../schema/inspect.ts'
import { countLeaf, rowsFrom, valuesOf } from '../seek.ts'
import type { Sizes } from './counts-table.ts'
import { cutOf, insertRanges, most } from './counts-table.ts'
import { followKey, fromReplaced, noteCollisions, notedValues, tidyReplaced } from './replaced-rows.ts'
import type { Trigger } from './trigger.ts'
import { differ, fieldsOf } from './trigger.ts'

type Write = 'insert' | 'update' | 'delete'

const hasMoved = (names: readonly string[]): string => differ(fieldsOf('OLD', names), fieldsOf('NEW', names))

/** Gives the new row's group its first leaf and branch, if it has none. */
function startGroup(counter: Counter): string[] {
  if (counter.group.length === 0) return []
  const start = [...encode(fieldsOf('NEW', counter.group)), ...orderOf(counter).map(() => 0)]
  const levels = `(SELECT ${LEAF} AS new_level UNION ALL SELECT ${BRANCH})`
  const rows = `SELECT new_level, ${start}, 1 FROM ${levels}, ${quote(counter.name)} WHERE level = ${FILLED}`
  return [insertRanges(counter, rows)]
}

/** The values of each row that the write has added or removed. */
function changedRows(table: Table, counter: Counter, write: Write): string[] {
  const names = columnsOf(counter)
  const [old, added] = ['OLD', 'NEW'].map((row) => `SELECT ${asBoundary(counter, fieldsOf(row, names))}`)
  const replaced = `SELECT ${encode(notedValues(table, names))} ${fromReplaced(table, names)}`
  if (write === 'delete') return [`${old}`]
  if (write === 'insert') return [`${added}`, replaced]
  return [`${old} WHERE ${hasMoved(names)}`, `${added} WHERE ${hasMoved(names)}`, replaced]
}

/**
 * Hands the counts table the new count of each leaf that the write touched, and where a full one would split.
 * SQLite updates the leaves in order, and a leaf's update removes no later one, so none is missed.
 */
function recount(table: Table, counter: Counter, write: Write, { leaf }: Sizes): string {
  const counts = quote(counter.name)
  const limit = `coalesce((SELECT n FROM ${counts} WHERE level = ${FILLED}), 0)`
  const sets = [`recount = ${countLeaf(table, counter, limit)}`]
  if (write !== 'delete') {
    const cut = `SELECT ${encode(valuesOf(counter))} FROM (${rowsFrom(table, counter, counts)}) WHERE ${counts}.n >= ${most(leaf)} LIMIT 1 OFFSET ${leaf}`
    sets.push(`(${cutOf(counter)}) = (${cut})`)
  }
  const touched =
    `SELECT ${keyOf(counter, 'leaf')} FROM (${changedRows(table, counter, write).join(' UNION ALL ')}) AS changed ` +
    `CROSS JOIN ${counts} AS leaf ON ${isNearest(counter, 'leaf', LEAF, '<=', 'changed')}`
  return `UPDATE ${counts} SET ${sets.join(', ')} WHERE (${keyOf(counter)}) IN (${touched})`
}

export function tableTriggers(table: Table, sizes: Sizes): Trigger[] {
  const { prefix, counters } = table
  const on = `ON ${quote(table.table)}`
  const names = countedColumns(table)
  const recountAll = (write: Write): string[] =>
    counters.flatMap((counter) => [
      ...(write === 'delete' ? [] : startGroup(counter)),
      recount(table, counter, write, sizes),
    ])
  return [
    { name: `${prefix}before_insert`, event: `BEFORE INSERT ${on}`, body: noteCollisions(table, false) },
    { name: `${prefix}before_update`, event: `BEFORE UPDATE ${on}`, body: noteCollisions(table, true) },
    {
      name: `${prefix}after_insert`,
      event: `AFTER INSERT ${on}`,
      body: [...recountAll('insert'), ...tidyReplaced(table)],
      mentions: fieldsOf('NEW', names),
    },
    {
      name: `${prefix}after_update`,
      event: `AFTER UPDATE ${on} WHEN ${hasMoved(names)} OR EXISTS (SELECT 1 ${fromReplaced(table, names)})`,
      body: [...recountAll('update'), followKey(table), ...tidyReplaced(table)],
    },
    { name: `${prefix}after_delete`, event: `AFTER DELETE ${on}`, body: recountAll('delete') },
  ]
}
