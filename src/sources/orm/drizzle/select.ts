// A Drizzle select, as the planner needs it.

import { demand } from '../../../contract/demand.ts'
import type { Condition } from '../../../contract/filter.ts'
import type { Engine } from '../../sql/engines/engine.ts'
import { mysql } from '../../sql/engines/mysql/mysql.ts'
import { postgres } from '../../sql/engines/postgres/postgres.ts'
import { sqlite } from '../../sql/engines/sqlite/sqlite.ts'
import { type Statement, TOTAL } from '../../sql/statements/fragments.ts'
import type { Select } from '../page-select.ts'
import { encode, type Field, flatten, givesDates, kindOf } from './fields.ts'

export type DrizzleSelect<Item> = PromiseLike<Item[]> & { readonly _: { readonly selectedFields: unknown } }

interface Prepared {
  execute(): PromiseLike<unknown>
}

/** The parts of a select that Drizzle 0.45 and 1.0 share. */
export interface Internals {
  config: { fields: object }
  cacheConfig?: { tag?: string }
  dialect: { sqlToQuery(sql: unknown): object }
  getSQL(): object
  toSQL(): Statement
  /** MySQL's has only the second. */
  _prepare?(): Prepared
  prepare(): Prepared
}

export function engineOf(db: unknown): Engine {
  const kind = kindOf((db as { dialect?: unknown } | undefined)?.dialect) ?? ''
  const engine = { SQLite: sqlite, Pg: postgres, MySql: mysql }[/^(?:SQLite|Pg|MySql)/.exec(kind)?.[0] ?? '']
  demand(engine, 'db', 'a Drizzle database for SQLite, PostgreSQL or MySQL', kind || db)
  return engine
}

/**
 * Runs a statement in place of the query's own SQL, on a copy that has the statement's fields. So the
 * query's own session runs it, and its own mapper decodes the rows and makes a missed left join null.
 */
export function runInPlace(query: Internals, { sql, params, helpers }: Statement): PromiseLike<unknown> {
  // Any piece of SQL will do for a field whose value is left as it is.
  const plain = query.getSQL()
  const own = helpers ? query.config.fields : {}
  const fields = { ...own, ...Object.fromEntries((helpers ?? [TOTAL]).map((name) => [name, plain])) }
  let replaced = false
  const dialect = Object.assign(Object.create(query.dialect), {
    buildSelectQuery: (): object => plain,
    sqlToQuery(): object {
      replaced = true
      return { ...query.dialect.sqlToQuery(plain), sql, params }
    },
  })
  const copy: Internals = Object.assign(Object.create(query), {
    dialect,
    config: { fields, setOperators: [] },
  })
  const prepared = copy._prepare?.() ?? copy.prepare()
  demand(replaced, 'drizzle-orm', 'version 0.45 or 1.0', 'another')
  return prepared.execute()
}

export const isSelect = (query: unknown): query is Internals =>
  typeof (query as Internals | undefined)?.prepare === 'function' &&
  'selectedFields' in ((query as DrizzleSelect<unknown>)._ ?? {})

/** What a query has for its fields. The value of a list is the last field of its query in `related`. */
export function byFields(
  engine: Engine,
  fields: ReadonlyMap<string, Field>,
  related: Readonly<Record<string, unknown>> = {},
): Pick<Select, 'engine' | 'names' | 'columnOf' | 'compile' | 'encode' | 'givesDates'> {
  const names = [...fields.keys()]
  function fieldOf(name: string): Field {
    if (!Object.hasOwn(related, name)) return fields.get(name) as Field
    const entries = related[name]
    return (isSelect(entries) && flatten(entries.config.fields).at(-1)?.[1]) || {}
  }
  return {
    engine,
    names,
    columnOf(field: string): string {
      const rule = `one of the query's (${names.join(', ')})`
      demand(fields.has(field), 'a field in the key, sort or filter', rule, field)
      return field
    },
    compile: (query: unknown): Statement | undefined => (isSelect(query) ? query.toSQL() : undefined),
    encode: (condition: Condition): Condition =>
      encode(condition, fieldOf(`${condition.field}`), !!engine.typed),
    givesDates: (field: string): boolean => givesDates(fieldOf(field)),
  }
}
