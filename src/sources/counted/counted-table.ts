import { quote } from '../sql/engines/standard.ts'
import type { SqlOptions } from '../sql/options.ts'
import type { CountedQuery } from './counted-query.ts'
import { countedQuery } from './counted-query.ts'
import type { CountedTableOptions } from './declaration.ts'
import { toDeclaration } from './declaration.ts'
import { check } from './manage/check.ts'
import type { Database } from './manage/connect.ts'
import { install, installSql, remove } from './manage/install.ts'
import { findCounted } from './read/find-counted.ts'
import type { Sizes } from './triggers/counts-table.ts'
import { SIZES } from './triggers/counts-table.ts'

export interface CountedTable {
  /** Options for `fromD1` or `fromSql`. Without a budget, a request that no entry serves can read every row. */
  query(query?: CountedQuery): SqlOptions
  /**
   * Creates the counts and their triggers, or brings them up to date. It does nothing if they are. On D1 it is one
   * batch, for which other queries wait. Given a function as `fromSql` takes it, it has no transaction. Such installs
   * may overlap or be cut short, except the first after a counted column's collation has changed. They make dozens of
   * queries, and D1's free plan allows a request 50.
   */
  install(db: Database): Promise<void>
  /**
   * What `install` would run, as a file for `wrangler d1 execute`. `db` is only read, for its schema. The file fails,
   * and changes nothing, on a table that differs. It also upgrades layout 1.
   */
  installSql(db: Database): Promise<string>
  /** Counts every row again, and compares. */
  check(db: Database): Promise<{ ok: boolean; problems: string[] }>
  /**
   * Drops everything that `install` created. Run it before you drop an entry's SQL index, or each write reads the
   * whole table.
   */
  remove(db: Database): Promise<void>
}

/** `countedTable` with ranges of any size, so that a test can split and join them with a few rows. */
export function countedTableOf(options: CountedTableOptions, sizes: Sizes): CountedTable {
  const declaration = toDeclaration(options)
  const warned = new Set<string>()
  function report(reason: string): void {
    const text = `${reason} Pages of ${quote(options.table)} read every row until you run install.`
    if (options.onFallback) options.onFallback(text)
    else if (!warned.has(text)) console.warn(`with-pagination: ${text}`)
    warned.add(text)
  }
  const findByCounts = findCounted(declaration, report)

  return {
    query: (query: CountedQuery = {}): SqlOptions => countedQuery(options, declaration, findByCounts, query),
    install: (db: Database): Promise<void> => install(db, declaration, sizes),
    installSql: (db: Database): Promise<string> => installSql(db, declaration, sizes),
    check: (db: Database): ReturnType<typeof check> => check(db, declaration, sizes),
    remove: (db: Database): Promise<void> => remove(db, declaration),
  }
}

/**
 * A SQLite table whose rows are counted by triggers, so that any page in a declared order, and its total, cost a few
 * hundred rows. Do not use one if Prisma writes to the table on D1, or pushes its schema.
 *
 * @example
 * const counted = countedTable({ table: 'posts', key: 'id' })
 * await counted.install(env.DB) // Once, and after each migration.
 * await fromD1(env.DB, page, counted.query({ maxRowsRead: 2000 }))
 */
export function countedTable(options: CountedTableOptions): CountedTable {
  return countedTableOf(options, SIZES)
}
