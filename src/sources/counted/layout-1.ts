// Layout 1, which earlier releases installed. Its triggers keep its counts right until `install` replaces it.
// Its counts tables have other names, but the same levels, boundaries and `n`, so the same statements read them.

import { literal, quote } from '../sql/engines/standard.ts'
import type { Counter, Declaration } from './declaration.ts'
import { isOnTable, UNIQUE_INDEX } from './schema/definitions.ts'
import { STOPS_TRIGGERS } from './state.ts'

export const stateInLayout1 = ({ prefix }: Declaration): string => `${prefix}state`

export const inLayout1 = ({ prefix }: Declaration, counter: Counter): Counter => ({
  ...counter,
  name: prefix + counter.id,
})

/** Its state holds the SQL of the triggers and unique indexes on the user's table, and a number of objects. */
export function isCurrentInLayout1(declaration: Declaration): string {
  const onTable = isOnTable(declaration)
  const isOurs = (name: string): string => `instr(${name}, ${literal(declaration.prefix)}) = 1`
  const isUnchanged = `${isOurs('tbl_name')} OR instr(state.schema, sql || ';') > 0`
  const matters = `iif(type = 'trigger', ${isOurs('name')} OR (${onTable} AND ${STOPS_TRIGGERS}), ${onTable} AND ${UNIQUE_INDEX})`
  const isSame = `SELECT count(*) = state.objects AND min(${isUnchanged}) FROM sqlite_master WHERE ${matters}`
  return `coalesce((SELECT (${isSame}) FROM ${quote(stateInLayout1(declaration))} AS state WHERE state.version = 1), 0)`
}

/** What it installed for this declaration, but for the triggers that go with their own table or view. */
export function objectsOfLayout1(declaration: Declaration): { type: string; name: string }[] {
  const { prefix, counters } = declaration
  const triggers = ['watch_insert', 'watch_update', 'count_insert', 'count_update', 'count_delete']
  return [
    ...triggers.map((name) => ({ type: 'trigger', name: prefix + name })),
    ...counters.map(({ id }) => ({ type: 'view', name: `${prefix}${id}_inbox` })),
    ...['state', 'watch', ...counters.map(({ id }) => id)].map((name) => ({
      type: 'table',
      name: prefix + name,
    })),
  ]
}
