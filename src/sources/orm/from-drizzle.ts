import { demand } from '../../contract/demand.ts'
import type { Condition } from '../../contract/filter.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import type { Engine } from '../sql/engines/engine.ts'
import { postgres } from '../sql/engines/postgres/postgres.ts'
import { sqlite } from '../sql/engines/sqlite/sqlite.ts'
import { type Statement, TOTAL } from '../sql/statements/fragments.ts'
import { encode, type Field, flatten, givesDates, kindOf } from './drizzle-fields.ts'
import type { OrmOptions } from './options.ts'
import { pageSelect } from './page-select.ts'

/** The names of an item's fields, and of the fields in those, such as `author.name`. */
type Path<Item, Depth extends unknown[] = []> = Depth['length'] extends 3
  ? never
  : Item extends Date | ArrayBufferView | readonly unknown[]
    ? never
    : Item extends object
      ? { [Name in keyof Item & string]: Name | `${Name}.${Path<Item[Name], [...Depth, 1]>}` }[keyof Item &
          string]
      : never

type DrizzleSelect<Item> = PromiseLike<Item[]> & { readonly _: { readonly selectedFields: unknown } }

/** The parts of a select that Drizzle 0.45 and 1.0 share. */
interface Internals {
  config: { fields: object }
  cacheConfig?: { tag?: string }
  dialect: { sqlToQuery(sql: unknown): object }
  getSQL(): object
  toSQL(): Statement
  _prepare(): { execute(): PromiseLike<unknown> }
}

function engineOf(db: unknown): Engine {
  const kind = kindOf((db as { dialect?: unknown } | undefined)?.dialect) ?? ''
  demand(/^(?:SQLite|Pg)/.test(kind), 'db', 'a Drizzle database for SQLite or PostgreSQL', kind || db)
  return kind.startsWith('Pg') ? postgres : sqlite
}

/**
 * Runs a statement in place of the query's own SQL, on a copy that has the statement's fields. So the
 * query's own session runs it, and its own mapper decodes the rows and makes a missed left join null.
 */
function runInPlace(query: Internals, { sql, params, helpers }: Statement): PromiseLike<unknown> {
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
  const prepared = copy._prepare()
  demand(replaced, 'drizzle-orm', 'version 0.45 or 1.0', 'another')
  return prepared.execute()
}

/** Pages a Drizzle select, on SQLite or PostgreSQL. The items are what awaiting the query gives. */
export async function fromDrizzle<Item>(
  db: { select(): unknown },
  page: Page,
  { query, ...options }: OrmOptions<DrizzleSelect<Item>, NoInfer<Path<Item>>>,
): Promise<PageResult<Item>> {
  const engine = engineOf(db)
  const select = query as unknown as Internals
  demand(
    typeof select?._prepare === 'function' && 'selectedFields' in (query._ ?? {}),
    'query',
    'db.select().from(…), not awaited. A relational query (findMany) cannot be paged',
    query?.constructor?.name,
  )
  const { tag } = select.cacheConfig ?? {}
  demand(!tag, 'the tag of $withCache', 'left out, since every page would be cached under it', tag)
  const entries = flatten(select.config.fields)
  const fields = new Map(entries)
  const names = entries.map(([path]) => path)
  const distinct = new Set(names.map((name) => name.toLowerCase())).size === names.length
  demand(
    distinct && names.length > 0,
    'the fields of query',
    'listed, and differ by more than case',
    `${names}`,
  )

  function columnOf(field: string): string {
    demand(
      fields.has(field),
      'a field in the key, sort or filter',
      `one of the query's (${names.join(', ')})`,
      field,
    )
    return field
  }
  const { sql, params } = select.toSQL()
  return pageSelect(
    {
      engine,
      sql,
      params,
      names,
      columnOf,
      encode: (condition: Condition): Condition =>
        encode(condition, fields.get(condition.field as string) as Field, engine === postgres),
      givesDates: (field: string): boolean => givesDates(fields.get(field) as Field),
      run: (statement: Statement): PromiseLike<unknown> => runInPlace(select, statement),
    },
    page,
    options,
  )
}
