import { demand, demandList, demandNoOthers } from '../../contract/demand.ts'
import type { Sort } from '../../contract/page.ts'
import type { Statement } from '../sql/fragments.ts'
import { column, quote } from '../sql/fragments.ts'
import type { Shortcut } from '../sql/job.ts'
import { SHORTCUT } from '../sql/job.ts'
import type { SqlOptions } from '../sql/options.ts'
import { isName } from '../sql/order.ts'
import { sqlite } from '../sql/sqlite.ts'
import type { CountedTableOptions } from './declaration.ts'
import { fold, toDeclaration } from './declaration.ts'
import { findCounted } from './find.ts'
import type { Database } from './manage.ts'
import { findProblems, install, installSql, remove } from './manage.ts'
import { and } from './places.ts'
import type { Sizes } from './ranges.ts'
import { SIZES } from './ranges.ts'

type Scalar = string | number | bigint | boolean | Uint8Array | ArrayBuffer | null

export interface CountedQuery {
  /** Column names, with the key and every sort column among them. Default: all. */
  select?: readonly string[] | undefined
  /** The value that each of these columns must have. */
  where?: Readonly<Record<string, Scalar>> | undefined
  /** Applies when the client sent no sort. */
  orderBy?: readonly Sort[] | undefined
}

export interface CountedTable {
  /** Options for `fromD1` or `fromSql`. */
  query(query?: CountedQuery): SqlOptions
  /** Creates the counts and their triggers, or brings them up to date. It does nothing if they are. */
  install(db: Database): Promise<void>
  /** What `install` would run, as a file for `wrangler d1 execute`. `db` is only read, for its schema. */
  installSql(db: Database): Promise<string>
  /** Counts every row again, and compares. */
  check(db: Database): Promise<{ ok: boolean; problems: string[] }>
  remove(db: Database): Promise<void>
}

function conditionsOf(where: Readonly<Record<string, Scalar>>): Statement {
  const params: unknown[] = []
  const tests = Object.entries(where).map(([name, value]) => {
    const isBytes = value instanceof ArrayBuffer || value instanceof Uint8Array
    // Taking undefined for "any" would show every tenant's rows to a request that names none.
    const isScalar =
      value === null || isBytes || ['string', 'number', 'bigint', 'boolean'].includes(typeof value)
    demand(isScalar, `where.${name}`, 'one value, or null', value)
    if (value === null) return `${column(name)} IS NULL`
    // Some drivers refuse a bigint, and bind a whole number as a real, which a TEXT column takes for "5.0".
    const whole = typeof value === 'bigint' || typeof value === 'boolean' || Number.isSafeInteger(value)
    params.push(whole ? `${BigInt(value as number)}` : value)
    return `${column(name)} = ${whole ? '+CAST(? AS INTEGER)' : '?'}`
  })
  return { sql: and(...tests), params }
}

/** `countedTable` with ranges of any size, so that a test can split and join them with a few rows. */
export function countedTableOf(options: CountedTableOptions, sizes: Sizes): CountedTable {
  const declaration = toDeclaration(options)
  const { table, key } = options
  const warned = new Set<string>()
  function report(reason: string): void {
    const text = `${reason} Pages of ${quote(table)} read every row until you run install.`
    if (options.onFallback) options.onFallback(text)
    else if (!warned.has(text)) console.warn(`with-pagination: ${text}`)
    warned.add(text)
  }

  function query({ select, where = {}, orderBy, ...others }: CountedQuery = {}): SqlOptions {
    demandNoOthers('query()', others)
    demandList('select', select, 'column names', isName)
    demand(where?.constructor === Object, 'where', 'an object of columns and values', where)
    const conditions = conditionsOf(where)
    const columns = select?.map((name) => `${column(name)} AS ${quote(name)}`).join(', ') ?? '*'
    const sql = `SELECT ${columns} FROM ${quote(table)} AS paged WHERE ${conditions.sql}`
    const params = Object.freeze([...conditions.params])
    const group = `${Object.keys(where).map(fold).sort()}`
    const scopes = declaration.counters
      .filter((counter) => `${counter.group}` === group)
      .map((counter) => ({ declaration, counter, where: conditions }))
    const shortcut: Shortcut = (job, given, find) => {
      demand(job.query.engine === sqlite, 'engine', '"sqlite" for a counted table', job.query.engine.name)
      // The counts are of this very query. One that has been changed is paged the ordinary way.
      return findCounted(job, given.sql === sql && given.params === params ? scopes : [], find, report)
    }
    return Object.assign({ sql, params, key, orderBy }, { [SHORTCUT]: shortcut })
  }

  return {
    query,
    install: (db: Database): Promise<void> => install(db, declaration, sizes),
    installSql: (db: Database): Promise<string> => installSql(db, declaration, sizes),
    async check(db: Database): Promise<{ ok: boolean; problems: string[] }> {
      const problems = await findProblems(db, declaration)
      return { ok: problems.length === 0, problems }
    },
    remove: (db: Database): Promise<void> => remove(db, declaration),
  }
}

/** A SQLite table whose rows are counted by triggers, so that any page and its total cost a few hundred rows. */
export function countedTable(options: CountedTableOptions): CountedTable {
  return countedTableOf(options, SIZES)
}
