import { demand } from '../contract/demand.ts'
import type { Page, PageResult } from '../contract/page.ts'
import type { Statement } from './sql/fragments.ts'
import type { SqlOptions } from './sql/options.ts'
import { pageQuery } from './sql/planner.ts'
import { sqlite } from './sql/sqlite.ts'
import { MAX_PARAMS } from './sql/with-values.ts'

/** What a D1 database and a D1 session share. It is spelt out so that nobody needs Cloudflare's types. */
export interface D1Like {
  prepare(sql: string): { bind(...params: unknown[]): unknown }
  batch(statements: unknown[]): Promise<{ results: unknown }[]>
}

/** Pages a SELECT on D1, with offsets, totals and keyset cursors. */
export async function fromD1<Item = Record<string, unknown>>(
  db: D1Like,
  page: Page,
  options: SqlOptions,
): Promise<PageResult<Item>> {
  demand(typeof db?.batch === 'function', 'db', 'a D1 binding or session', db)

  async function run(statements: Statement[]): Promise<unknown[]> {
    const prepared = statements.map(({ sql, params }) => {
      const rule = `at most ${MAX_PARAMS} on D1, with one for each column of a cursor`
      demand(params.length <= MAX_PARAMS, 'the number of params', rule, params.length)
      return db.prepare(sql).bind(...params)
    })
    return (await db.batch(prepared)).map(({ results }) => results)
  }
  return pageQuery({ engine: sqlite, batches: true, run }, page, options)
}
