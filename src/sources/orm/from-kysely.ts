import { demand } from '../../contract/demand.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import type { Engine } from '../sql/engines/engine.ts'
import { mysql } from '../sql/engines/mysql/mysql.ts'
import { postgres } from '../sql/engines/postgres/postgres.ts'
import { sqlite } from '../sql/engines/sqlite/sqlite.ts'
import type { Statement } from '../sql/statements/fragments.ts'
import { type Row, totalColumnOf } from '../sql/statements/rows.ts'
import type { OrmOptions } from './options.ts'
import { pageSelect } from './page-select.ts'

interface KyselySelect<Item> {
  readonly isSelectQueryBuilder: true
  execute(): Promise<Item[]>
}

// The parts of Kysely that are used, spelt out so that no version of it is imported.
type Selection = (builder: { val(value: number): { as(alias: string): unknown } }) => unknown

interface Compiled {
  sql: string
  parameters: readonly unknown[]
  query: { selections: { selection: { alias: { name: string } } }[] }
}

interface Builder extends KyselySelect<unknown> {
  compile(): Compiled
  clearSelect(): Builder
  select(selection: Selection): Builder
}

interface Database {
  withoutPlugins(): Database
  selectNoFrom(selection: Selection): Builder
  executeQuery(query: Compiled): Promise<{ rows: unknown[] }>
}

/** Kysely does not say which database it is for, but its SQL does. */
function engineOf(db: Database): Engine {
  const { sql } = db.selectNoFrom((builder) => builder.val(0).as('a')).compile()
  const engine = { 'select ? as "a"': sqlite, 'select $1 as "a"': postgres, 'select ? as `a`': mysql }[sql]
  demand(engine, 'db', 'a Kysely database for SQLite, PostgreSQL or MySQL, which its SQL is not', sql)
  return engine
}

/** What the query's plugins make of a field's name: `created_at`, say, of `createdAt`. */
function columnOf(query: Builder, field: string): string {
  const probe = query.clearSelect().select((builder) => builder.val(0).as(field))
  return probe.compile().query.selections[0]?.selection.alias.name ?? field
}

/**
 * A count must run in the query's own transaction, even if `db` is not that. But a plugin may need the query's
 * columns, and throw or drop the row without them. Only a database's errors have a code.
 */
async function unlessPluginsObject(pending: Promise<unknown[]>): Promise<unknown[] | undefined> {
  try {
    const rows = await pending
    return totalColumnOf(rows as Row[]) !== undefined ? rows : undefined
  } catch (error) {
    if ('code' in Object(error)) throw error
    return undefined
  }
}

function compile(query: unknown): Statement | undefined {
  if (!(query as Builder | undefined)?.isSelectQueryBuilder) return undefined
  const { sql, parameters } = (query as Builder).compile()
  return { sql, params: [...parameters] }
}

/**
 * Pages a Kysely select, on SQLite, PostgreSQL or MySQL. The items are what executing the query gives. Each selected
 * column needs a name of its own. Plugins may rename and convert columns, but must not drop rows.
 *
 * @example
 * await fromKysely(kysely, page, { query: kysely.selectFrom('posts').select(['id', 'title']), key: 'id' })
 */
export async function fromKysely<Item>(
  db: { withoutPlugins(): unknown },
  page: Page,
  { query, ...options }: OrmOptions<KyselySelect<Item>, NoInfer<keyof Item & string>, KyselySelect<unknown>>,
): Promise<PageResult<Item>> {
  demand(typeof db?.withoutPlugins === 'function', 'db', 'a Kysely database', db)
  demand(
    query?.isSelectQueryBuilder,
    'query',
    'db.selectFrom(…).select(…), not executed',
    query?.constructor?.name,
  )
  const plain = db.withoutPlugins() as Database
  const engine = engineOf(plain)
  const select = query as Builder
  const compiled = select.compile()

  async function run({ sql, params, helpers, isSample }: Statement): Promise<unknown> {
    const statement = { ...compiled, sql, parameters: params }
    // A copy of the query has its connection and its plugins, and executes what `compile` gives.
    const copy = Object.assign(select.clearSelect(), { compile: (): Compiled => statement })
    if (helpers) return copy.execute()
    const rows = isSample ? undefined : await unlessPluginsObject(copy.execute())
    return rows ?? (await plain.executeQuery(statement)).rows
  }
  return pageSelect(
    {
      engine,
      sql: compiled.sql,
      params: compiled.parameters,
      columnOf: (field: string): string => columnOf(select, field),
      compile,
      run,
    },
    page,
    options,
  )
}
