// What a table needs installed, and the statements that install it.

import { utf8 } from '../../cursor.ts'
import { literal, quote } from '../../sql/engines/standard.ts'
import { columnsOf, countedColumns, hashOf } from '../declaration.ts'
import { isOneOf, isOnTable, UNIQUE_INDEX } from '../schema/definitions.ts'
import type { Table } from '../schema/inspect.ts'
import { Refusal } from '../schema/inspect.ts'
import { beginState, finishState, stateTable } from '../state.ts'
import type { Sizes } from '../triggers/counts-table.ts'
import { countsTable, countsTriggers } from '../triggers/counts-table.ts'
import { dropGuard, lockTable } from '../triggers/drop-guard.ts'
import { replacedTable } from '../triggers/replaced-rows.ts'
import { tableTriggers } from '../triggers/table-triggers.ts'
import type { OwnTable, Trigger } from '../triggers/trigger.ts'
import { createTrigger } from '../triggers/trigger.ts'
import { fillCounts } from './fill.ts'

export interface Plan {
  table: Table
  sizes: Sizes
  tables: OwnTable[]
  triggers: Trigger[]
  /** The same for the same counters. The mark of an installation starts with it. */
  mark: string
}

// D1 allows 100 columns in a table and 100 KB in a statement. An entry's triggers grow with the square of its columns.
const MAX_COLUMNS = 100
const MAX_STATEMENT = 100_000
const MAX_ENTRY_COLUMNS = 12

function refuseWide(table: Table): void {
  const wide = table.counters.map(columnsOf).find(({ length }) => length > MAX_ENTRY_COLUMNS)
  if (wide) {
    const problem = `an entry of indexes can have ${MAX_ENTRY_COLUMNS} columns with the key, and (${wide.join(', ')}) has ${wide.length}`
    throw new Refusal(table.table, problem)
  }
  if (countedColumns(table).length + table.uniques.length >= MAX_COLUMNS)
    throw new Refusal(
      table.table,
      `its counted columns and unique indexes must number fewer than ${MAX_COLUMNS}`,
    )
}

export function toPlan(table: Table, sizes: Sizes): Plan {
  refuseWide(table)
  const { counters } = table
  const tables = [
    lockTable(table),
    stateTable(table),
    replacedTable(table),
    ...counters.map((counter) => countsTable(table, counter)),
  ]
  const triggers = [
    ...dropGuard(table),
    ...counters.flatMap((counter) => countsTriggers(table, counter, sizes)),
    ...tableTriggers(table, sizes),
  ]
  const mark = `installation ${hashOf(counters.map(({ name }) => name).sort())}`
  return { table, sizes, tables, triggers, mark }
}

/** Fails unless the table and its indexes are those that the triggers were written for. */
export function demandSameTable(table: Table): string {
  const isKnown = isOneOf(table.definitions)
  const isSame = `total(${isKnown}) = ${table.definitions.length} AND min(${isKnown} OR NOT ${UNIQUE_INDEX})`
  const error = literal('the table differs from the one that this SQL was made for')
  // Outside a trigger SQL has no RAISE, but the error for a bad JSON path quotes the path.
  return `SELECT json_extract('{}', iif(${isSame}, '$', ${error})) FROM sqlite_master WHERE ${isOnTable(table)}`
}

/** Writes that change nothing. SQLite compiles the triggers for them, and fails here if it cannot. */
function tryWrites({ table, columns }: Table): string[] {
  const own = quote(table)
  const name = quote([...columns.values()].find(({ generated }) => !generated)?.name ?? '')
  return [
    `INSERT INTO ${own} (${name}) SELECT NULL WHERE 0`,
    `UPDATE ${own} SET ${name} = NULL WHERE 0`,
    `DELETE FROM ${own} WHERE 0`,
  ]
}

/**
 * Writes, and the statements of other installations, can come between any two of these. Every table is there
 * before a trigger names it, the rows are counted once all triggers are, and pages wait for the last statement.
 */
export function createAll({ table, sizes, tables, triggers }: Plan, mark: string): string[] {
  const statements = [
    ...tables.map(({ name, definition }) => `CREATE TABLE IF NOT EXISTS ${quote(name)} ${definition}`),
    ...beginState(table, mark),
    ...triggers.map((trigger) => createTrigger(trigger, mark)),
    ...tryWrites(table),
    ...table.counters.flatMap((counter) => fillCounts(table, counter, sizes)),
    finishState(table, mark, triggers.length),
  ]
  const longest = Math.max(...[demandSameTable(table), ...statements].map((sql) => utf8(sql).length))
  if (longest <= MAX_STATEMENT) return statements
  const problem = `it needs a statement of ${Math.ceil(longest / 1000)} KB, and D1 allows ${MAX_STATEMENT / 1000}. Declare fewer indexes, or fewer columns in them`
  throw new Refusal(table.table, problem)
}
