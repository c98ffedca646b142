import { demand } from '../../../../contract/demand.ts'
import type { Page, PageResult } from '../../../../contract/page.ts'
import { filteredFields } from '../../../filter/filtered-fields.ts'
import { keyColumns } from '../../../keyset/order.ts'
import { checkIndexes } from '../../../sql/indexes.ts'
import type { Statement } from '../../../sql/statements/fragments.ts'
import type { OrmOptions } from '../../options.ts'
import { pageSelect } from '../../page-select.ts'
import type { DrizzleSelect, Internals } from '../select.ts'
import { byFields, engineOf, runInPlace } from '../select.ts'
import { flatQuery } from './flat-query.ts'
import { loadItems } from './load-items.ts'
import type { Builders, Config, Table } from './table.ts'
import { tableIn } from './table.ts'
import type { ConfigOf, ItemOf, RelationalDatabase, RowOf, SchemaOf, TableOf } from './types.ts'

interface FindManyOptions<Name, Query, Column extends string>
  extends Omit<OrmOptions<Query, string, DrizzleSelect<unknown>>, 'query' | 'key'> {
  /** Its name in `db.query`. */
  table: Name
  /** The arguments of `findMany`, without `orderBy`, `limit` or `offset`. */
  query?: Query
  /** The column, or columns, that no two rows share. It ends every order. */
  key: Column | readonly Column[]
}

type Options = Omit<OrmOptions<unknown, string>, 'query'>

/** The fields that this request needs. The user's SQL for a search can name any column. */
function namesFor(
  page: Page,
  table: Table,
  { key, orderBy = [], indexes = [], search, related = {} }: Options,
): string[] {
  checkIndexes(indexes)
  const named = [
    ...keyColumns(key),
    ...[...page.sort, ...[orderBy].flat()].flatMap((term) => term?.field ?? []),
    ...filteredFields(page),
    ...indexes.flatMap(({ where = [], orderBy = [] }) => [...where, ...orderBy]),
    ...(search ? Object.keys(table.columns) : []),
  ]
  return [...new Set(named)].filter((name) => !Object.hasOwn(related, name) && !page.lists?.includes(name))
}

/** Drizzle ignores an argument that it does not know, and a misspelt `where` may hold a tenant's condition. */
function checkArguments(name: string, config: Config): void {
  const known = /^(?:columns|with|extras|where|orderBy|limit|offset|comment|strategy)$/
  const other = Object.keys(config).find((key) => !known.test(key))
  demand(!other, `each argument of ${name}`, 'one that findMany has', other)
  for (const [relation, inner] of Object.entries(config.with ?? {}))
    if (typeof inner === 'object') checkArguments(relation, inner)
}

/** Any select will do for running a statement that gives one value. */
const anySelect = (db: RelationalDatabase, name: string): Internals =>
  (db.select() as { from(table: unknown): Internals }).from((db.query as Builders)[name]?.table)

/**
 * Pages one of Drizzle's relational queries, on SQLite, PostgreSQL or MySQL. The items are what `findMany` gives. A
 * sort or a filter can use a column, an extra, or a column of a `one` relation, whether or not the query selects it.
 * A `one` relation must find at most one row. A `many` relation is a list, and needs `related`. Drizzle's `with` does
 * not work on MariaDB.
 *
 * @example
 * await fromFindMany(drizzleDb, page, { table: 'posts', query: { with: { author: true } }, key: 'id' })
 */
export async function fromFindMany<
  Db extends RelationalDatabase,
  Name extends keyof Db['query'] & string,
  const Query extends ConfigOf<Db['query'][Name]>,
>(
  db: Db,
  page: Page,
  given: FindManyOptions<Name, Query, NoInfer<keyof RowOf<TableOf<Db, Name>> & string>>,
): Promise<
  PageResult<
    ItemOf<SchemaOf<Db>, TableOf<Db, Name>, ConfigOf<Db['query'][Name]> extends Query ? true : Query>
  >
> {
  const { table: name, query = {}, ...options } = given as FindManyOptions<string, Config, string>
  const engine = engineOf(db)
  const builders = (db.query ?? {}) as Builders
  const table = tableIn(builders, name)
  demand(
    query?.constructor === Object,
    'query',
    'the arguments of findMany, and not its result',
    query?.constructor?.name,
  )
  checkArguments('query', query)
  const { orderBy, limit, offset } = query as Record<string, unknown>
  demand(
    orderBy === undefined,
    'the orderBy of query',
    'given in the orderBy option, since a cursor holds its fields',
    orderBy,
  )
  demand((limit ?? offset) === undefined, 'the limit and offset of query', 'left out', limit ?? offset)
  const key = keyColumns(options.key)
  const isColumn = (field: string): boolean =>
    Object.hasOwn(table.columns, field) && !table.extra(query, field, false)
  demand(key.every(isColumn), 'key', `a column of ${name} and no extra, or a list of them`, options.key)

  const names = namesFor(page, table, options)
  const { sql, params, fields } = flatQuery(builders, table, query, names, engine)
  const run = (statement: Statement): PromiseLike<unknown> =>
    statement.helpers
      ? loadItems({ engine, table, config: query, names, key }, statement)
      : runInPlace(anySelect(db, name), statement)
  return pageSelect({ ...byFields(engine, fields, options.related), sql, params, run }, page, options)
}
