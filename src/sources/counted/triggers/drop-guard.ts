// If a tool dropped our tables and left the triggers on the user's, every write would fail. An ORM's schema
// push does just that to tables that it does not know, oldest first. So our oldest table refuses to be dropped
// while those triggers are there.
//
// DROP TABLE fires no trigger on the table itself, but it does carry out foreign key actions. The state refers
// to the lock's one row, so dropping the lock updates the state, and a trigger on that update raises the error.

import { literal, quote } from '../../sql/engines/standard.ts'
import type { Declaration } from '../declaration.ts'
import { lockOf, stateOf } from '../state.ts'
import type { OwnTable, Trigger } from './trigger.ts'

export const lockTable = (declaration: Declaration): OwnTable => ({
  name: lockOf(declaration),
  definition: '(id INTEGER PRIMARY KEY ON CONFLICT IGNORE)',
})

export function dropGuard(declaration: Declaration): Trigger[] {
  const { prefix, table } = declaration
  const state = quote(stateOf(declaration))
  const isInUse = `EXISTS (SELECT 1 FROM sqlite_master WHERE name = ${literal(`${prefix}after_insert`)})`
  const error =
    `with-pagination: writes to ${table} need the _page_ tables. ` +
    'Run remove first, or tell your tool to leave them (in drizzle-kit, with tablesFilter)'
  return [
    {
      name: `${prefix}lock_drop`,
      event: `BEFORE UPDATE OF lock ON ${state} WHEN ${isInUse}`,
      body: [`SELECT RAISE(ABORT, ${literal(error)})`],
    },
    // Emptying every table, as tests do, is no harm.
    {
      name: `${prefix}lock_delete`,
      event: `BEFORE DELETE ON ${quote(lockOf(declaration))}`,
      body: [`DELETE FROM ${state}`],
    },
  ]
}
