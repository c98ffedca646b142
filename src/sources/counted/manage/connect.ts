import { demand } from '../../../contract/demand.ts'
import type { D1Like } from '../../sql/from-d1.ts'
import type { RunSql } from '../../sql/from-sql.ts'

/** A D1 binding, or a function like the one that `fromSql` takes. */
export type Database = D1Like | RunSql

/** Runs one statement that has no parameters. */
export type Read = <Result>(sql: string) => Promise<Result[]>

export interface Connection {
  read: Read
  write(statements: readonly string[]): Promise<void>
  /** Whether `write` is one transaction. */
  atomic: boolean
}

/** A driver can be set to give every integer as a bigint. */
const withNumbers = (row: unknown): unknown =>
  Object.fromEntries(
    Object.entries(row as object).map(([name, value]) => [
      name,
      typeof value === 'bigint' ? Number(value) : value,
    ]),
  )

/** A function that has only ever served pages may be unable to run a statement that gives no rows. */
async function execute(run: RunSql, sql: string): Promise<void> {
  try {
    await run(sql, [])
  } catch (error) {
    const rule =
      'able to run a statement with no rows. With better-sqlite3, call run() unless statement.reader is true'
    demand(!`${error}`.includes('does not return data'), 'db', rule, run)
    throw error
  }
}

export function connect(db: Database): Connection {
  if (typeof db === 'function') {
    return {
      read: async <Result>(sql: string) => (await db(sql, [])).map(withNumbers) as Result[],
      async write(statements: readonly string[]): Promise<void> {
        for (const sql of statements) await execute(db, sql)
      },
      atomic: false,
    }
  }
  demand(typeof db?.batch === 'function', 'db', 'a D1 binding, or a function (sql, params) => rows', db)
  const batch = (statements: readonly string[]): Promise<{ results: unknown }[]> =>
    db.batch(statements.map((sql) => db.prepare(sql).bind()))
  return {
    read: async <Result>(sql: string) => (await batch([sql]))[0]?.results as Result[],
    async write(statements: readonly string[]): Promise<void> {
      if (statements.length > 0) await batch(statements)
    },
    atomic: true,
  }
}
