// The counts are right only while the schema is as `install` left it. The state table has one row that says
// how it was, and every page compares that with `sqlite_master` in the same statement.
//
//   mark      A text that ends each trigger of one installation. No other installation makes a trigger with
//             it, so if they are all there, they have been there since the rows were counted.
//   objects   The user's table, our triggers, and any trigger that can stop ours, oldest first. The order
//             shows a rebuilt table even if its triggers were copied. It is NULL until `install` has finished.
//   indexes   The SQL of the unique indexes and of those that the counters read, as a JSON array.
//   exact     An integer that JavaScript rounds. A backup that changed it may have changed the user's rows too.
//
// A backup of data alone adds a second row, which makes the counts stale as well.

import { literal, quote } from '../sql/engines/standard.ts'
import { TOTAL } from '../sql/statements/fragments.ts'
import { and, FILLED } from './boundaries.ts'
import type { Counter, Declaration } from './declaration.ts'
import { isOneOf, isOnTable, UNIQUE_INDEX } from './schema/definitions.ts'
import type { Table } from './schema/inspect.ts'
import type { OwnTable } from './triggers/trigger.ts'

const LAYOUT = 2
const EXACT = '9007199254740993'

export const stateOf = ({ prefix }: Declaration): string => `${prefix}install`

export const lockOf = ({ prefix }: Declaration): string => `${prefix}lock`

export const stateTable = (declaration: Declaration): OwnTable => ({
  name: stateOf(declaration),
  definition: `(layout, mark, objects, indexes, exact, lock REFERENCES ${quote(lockOf(declaration))} (id) ON DELETE SET NULL)`,
})

/** A trigger that ends with RAISE(IGNORE) or RAISE(FAIL) keeps the write, and skips the triggers older than it. */
export const STOPS_TRIGGERS = "(sql LIKE '%AFTER%RAISE%(%IGNORE%' OR sql LIKE '%AFTER%RAISE%(%FAIL%')"

const IS_MARKED = 'instr(sql, state.mark)'
const IS_LISTED = 'instr(state.indexes, json_quote(sql))'

function fromSchema(declaration: Declaration): string {
  const onTable = isOnTable(declaration)
  const isTrigger = `${IS_MARKED} OR (${onTable} AND ${STOPS_TRIGGERS})`
  const isOther = `${onTable} AND sql NOTNULL AND (type = 'table' OR ${UNIQUE_INDEX} OR ${IS_LISTED})`
  return `FROM sqlite_master WHERE iif(type = 'trigger', ${isTrigger}, ${isOther})`
}

// What follows a trigger's mark names the counted columns, and RENAME COLUMN rewrites it.
const AFTER_MARK = `iif(${IS_MARKED}, substr(sql, ${IS_MARKED} + length(state.mark)), '')`
const OBJECTS = `group_concat(iif(type = 'index', NULL, name || ' ' || tbl_name || ${AFTER_MARK}))`

/** SQL that is true if these counters' counts are right. */
export function isCurrent(declaration: Declaration, counters: readonly Counter[]): string {
  const isUnchanged = and(
    `${OBJECTS} = state.objects`,
    "total(type = 'index') = json_array_length(state.indexes)",
    `min(type <> 'index' OR ${IS_LISTED})`,
  )
  const tests = and(
    `count(*) = 1 AND layout = ${LAYOUT} AND exact = ${EXACT}`,
    `(SELECT ${isUnchanged} ${fromSchema(declaration)})`,
    ...counters.map(
      ({ name }) =>
        `(instr(objects, ${literal(name)}) AND EXISTS (SELECT 1 FROM ${quote(name)} WHERE level = ${FILLED}))`,
    ),
  )
  return `coalesce((SELECT ${tests} FROM ${quote(stateOf(declaration))} AS state), 0)`
}

const writeState = (table: Table, values: string): string =>
  `REPLACE INTO ${quote(stateOf(table))} (rowid, layout, exact, lock, mark, indexes, objects) SELECT 1, ${LAYOUT}, ${EXACT}, 1, ${values}`

export const beginState = (table: Table, mark: string): string[] => [
  `INSERT INTO ${quote(lockOf(table))} VALUES (1)`,
  writeState(table, `${literal(mark)}, NULL, NULL`),
  `DELETE FROM ${quote(stateOf(table))} WHERE rowid > 1`,
]

/** It does nothing if another installation has replaced any of this one's triggers. */
export function finishState(table: Table, mark: string, triggers: number): string {
  const indexes = `SELECT json_group_array(sql) FROM sqlite_master WHERE type = 'index' AND ${isOneOf(table.definitions)}`
  const state = `SELECT ${literal(mark)} AS mark, (${indexes}) AS indexes`
  const marked = `SELECT count(*) FROM sqlite_master WHERE ${IS_MARKED}`
  return writeState(
    table,
    `mark, indexes, (SELECT ${OBJECTS} ${fromSchema(table)}) FROM (${state}) AS state WHERE (${marked}) = ${triggers}`,
  )
}

export const markStale = (declaration: Declaration, when: string): string =>
  `UPDATE ${quote(stateOf(declaration))} SET objects = NULL WHERE ${when}`

export const NOT_INSTALLED = 'The counts are not installed.'

export const STALE =
  "The counts are stale, most likely after a restore or a change to the table's triggers, columns or unique indexes."

/**
 * Selects as `lost` the SQL of each index that `install` saw, and that is no longer there.
 * It has a column for the total too, because a driver's result is checked for one.
 */
export const lostIndexes = (declaration: Declaration): string =>
  `SELECT value AS lost, NULL AS ${TOTAL} FROM ${quote(stateOf(declaration))} AS state, json_each(state.indexes) ` +
  'WHERE NOT EXISTS (SELECT 1 FROM sqlite_master WHERE sql = value)'

export const explainStale = (lost: unknown): string =>
  lost ? `The counts are stale, because this index has been dropped or changed: ${lost}.` : STALE
