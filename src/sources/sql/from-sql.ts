import { demand, demandOneOf } from '../../contract/demand.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { mysql } from './engines/mysql/mysql.ts'
import { postgres } from './engines/postgres/postgres.ts'
import { sqlite } from './engines/sqlite/sqlite.ts'
import type { SqlOptions } from './options.ts'
import { pageQuery } from './plan/page-query.ts'
import type { Statement } from './statements/fragments.ts'

/** Runs one statement and gives its rows as objects. */
export type RunSql = (
  sql: string,
  // biome-ignore lint/suspicious/noExplicitAny: each driver has its own type for parameters, and this must fit all
  params: any[],
) => readonly unknown[] | PromiseLike<readonly unknown[]>

export interface FromSqlOptions extends SqlOptions {
  /** Default: `'sqlite'`. `'mysql'` is for MariaDB too. Both have `?` placeholders, and `'postgres'` has `$1`. */
  engine?: 'sqlite' | 'postgres' | 'mysql' | undefined
}

/**
 * Pages a SELECT through any driver, with offsets, totals and keyset cursors. `run` must give every row of a
 * statement. It may change the case of column names, but `key` and sorts use the database's. If it keeps prepared
 * statements by their text, bound that cache, because the text changes with the page size, the sort and the filter.
 *
 * @example
 * const run = (sql: string, params: unknown[]) => sqlite.prepare(sql).all(...(params as string[]))
 * await fromSql(run, page, { sql: 'SELECT * FROM posts', key: 'id' })
 */
export async function fromSql<Item = Record<string, unknown>>(
  run: RunSql,
  page: Page,
  { engine = 'sqlite', ...options }: FromSqlOptions,
): Promise<PageResult<Item>> {
  demand(typeof run === 'function', 'run', 'a function (sql, params) => rows', run)
  demandOneOf('engine', engine, 'sqlite', 'postgres', 'mysql')
  const driver = {
    engine: { sqlite, postgres, mysql }[engine],
    batches: false,
    run: (statements: Statement[]): Promise<unknown[]> =>
      Promise.all(statements.map(({ sql, params }) => run(sql, params))),
  }
  return pageQuery(driver, page, options)
}
