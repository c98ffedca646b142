import { demand } from '../../contract/demand.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import type { Driver } from './driver.ts'
import { sqlite } from './engines/sqlite/sqlite.ts'
import type { SqlOptions } from './options.ts'
import { pageQuery } from './plan/page-query.ts'
import type { Statement } from './statements/fragments.ts'
import type { Row } from './statements/rows.ts'

/** What a D1 database and a D1 session share. It is spelt out so that nobody needs Cloudflare's types. */
export interface D1Like {
  prepare(sql: string): { bind(...params: unknown[]): unknown }
  batch(statements: unknown[]): Promise<{ results: unknown }[]>
}

interface D1Result {
  results: unknown
  meta?: { rows_read?: number }
}

interface RawStatement {
  raw(options: { columnNames: true }): Promise<[string[], ...unknown[][]]>
}

/** Whether it is D1 itself. Whoever wraps `batch`, say to add up the rows read, must see every statement. */
const isOwnBinding = (db: D1Like): boolean =>
  db.constructor?.name.startsWith('D1Database') && db.batch === Object.getPrototypeOf(db).batch

/** D1 makes objects of its rows much more slowly than this does. */
async function runRaw(statement: RawStatement): Promise<Row[]> {
  const [names, ...rows] = await statement.raw({ columnNames: true })
  return rows.map((values) => {
    const row: Row = {}
    for (let at = 0; at < names.length; at++) row[names[at] as string] = values[at]
    return row
  })
}

/** Statements that are asked for before any is awaited go in one batch. */
function gathering(send: Driver['run']): Driver['run'] {
  const waiting: Statement[] = []
  let sent: Promise<unknown[]>
  return async (statements) => {
    const start = waiting.length
    if (start === 0) sent = Promise.resolve().then(() => send(waiting.splice(0)))
    waiting.push(...statements)
    return (await sent).slice(start, start + statements.length)
  }
}

/**
 * Pages a SELECT on D1, with offsets, totals and keyset cursors. `db` can be a session from `withSession()`. Give the
 * type of a row, and the compiler checks `fields` against it.
 *
 * @example
 * await fromD1<{ id: number; title: string }>(env.DB, page, {
 *   sql: 'SELECT id, title FROM posts WHERE team = ?',
 *   params: ['red'],
 *   key: 'id',
 *   maxRowsRead: 2000,
 * })
 */
export async function fromD1<Item = Record<string, unknown>>(
  db: D1Like,
  page: Page,
  options: SqlOptions,
): Promise<PageResult<Item>> {
  demand(typeof db?.batch === 'function', 'db', 'a D1 binding or session', db)

  let rowsRead = 0
  async function send(statements: Statement[]): Promise<unknown[]> {
    const prepared = statements.map(({ sql, params }) => {
      const rule = `at most ${sqlite.maxParams} on D1, with one for each column of a cursor`
      demand(params.length <= sqlite.maxParams, 'the number of params', rule, params.length)
      return db.prepare(sql).bind(...params)
    })
    const [only, second] = prepared
    // Only a batch says how many rows it has read.
    if (!second && !options.maxRowsRead && isOwnBinding(db)) return [await runRaw(only as RawStatement)]
    const results: D1Result[] = await db.batch(prepared)
    for (const { meta } of results) rowsRead += meta?.rows_read ?? 0
    return results.map((result) => result.results)
  }
  return pageQuery(
    { engine: sqlite, batches: true, run: gathering(send), rowsRead: () => rowsRead },
    page,
    options,
  )
}
