// README.md in this folder explains how a counted table works.

import { demand, demandList, demandNoOthers } from '../../contract/demand.ts'
import type { Condition, FilterValue } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import type { Statement } from '../sql/fragments.ts'
import { column, quote } from '../sql/fragments.ts'
import type { Shortcut } from '../sql/job.ts'
import { SHORTCUT } from '../sql/job.ts'
import type { SqlOptions } from '../sql/options.ts'
import { isName } from '../sql/order.ts'
import { sqlite } from '../sql/sqlite.ts'
import { where } from '../sql/where.ts'
import type { CountedTableOptions, Counter, Declaration } from './declaration.ts'
import { foldAll, toDeclaration } from './declaration.ts'
import { check } from './manage/check.ts'
import type { Database } from './manage/connect.ts'
import { install, installSql, remove } from './manage/install.ts'
import { findCounted } from './read/find-counted.ts'
import type { Sizes } from './triggers/counts-table.ts'
import { SIZES } from './triggers/counts-table.ts'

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

function toCondition([field, value]: [string, Scalar]): Condition {
  const isBytes = value instanceof ArrayBuffer || value instanceof Uint8Array
  // Taking undefined for "any" would show every tenant's rows to a request that names none.
  const isScalar =
    value === null || isBytes || ['string', 'number', 'bigint', 'boolean'].includes(typeof value)
  demand(isScalar, `where.${field}`, 'one value, or null', value)
  return value === null
    ? { field, op: 'isNull', value: true }
    : { field, op: 'eq', value: value as FilterValue }
}

/** Whether a condition picks one group of an index. Dates do not, since several texts can mean the same one. */
function picksGroup(condition: Condition): boolean {
  const { op, value } = condition
  if ('orNull' in condition) return false
  if (op === 'isNull') return value
  const [first, ...more] = [value].flat()
  return (op === 'eq' || op === 'in') && more.length === 0 && !(first instanceof Date)
}

/** The counters that have one group with just the rows that pass. */
function countersFor({ counters }: Declaration, conditions: readonly Condition[]): Counter[] {
  if (!conditions.every(picksGroup)) return []
  const group = `${foldAll(conditions.flatMap(({ field }) => field)).sort()}`
  return counters.filter((counter) => `${counter.group}` === group)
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
  const findByCounts = findCounted(declaration, report)

  function query({ select, where: fixed = {}, orderBy, ...others }: CountedQuery = {}): SqlOptions {
    demandNoOthers('query()', others)
    demandList('select', select, 'column names', isName)
    demand(fixed?.constructor === Object, 'where', 'an object of columns and values', fixed)
    const own = Object.entries(fixed).map(toCondition)
    const columns = select?.map((name) => `${column(name)} AS ${quote(name)}`).join(', ') ?? '*'
    const selectWhere = (tests: Statement): Statement => ({
      ...tests,
      sql: `SELECT ${columns} FROM ${quote(table)} AS paged WHERE ${tests.sql}`,
    })
    const { sql, params } = selectWhere(where(own, sqlite.spelling, []))
    const shortcut: Shortcut = (job, given, find) => {
      demand(job.query.engine === sqlite, 'engine', '"sqlite" for a counted table', job.query.engine.name)
      // The counts are of this very query. One that has been changed is paged the ordinary way.
      if (given.sql !== sql || given.params !== params) return find(job)
      const conditions = [...own, ...(job.page.filter ?? [])]
      const tests = where(conditions, sqlite.spelling, [])
      const filtered = { ...job, query: { ...job.query, ...selectWhere(tests) } }
      return findByCounts(filtered, { counters: countersFor(declaration, conditions), where: tests }, find)
    }
    return Object.assign({ sql, params: Object.freeze(params), key, orderBy }, { [SHORTCUT]: shortcut })
  }

  return {
    query,
    install: (db: Database): Promise<void> => install(db, declaration, sizes),
    installSql: (db: Database): Promise<string> => installSql(db, declaration, sizes),
    check: (db: Database): ReturnType<typeof check> => check(db, declaration, sizes),
    remove: (db: Database): Promise<void> => remove(db, declaration),
  }
}

/** A SQLite table whose rows are counted by triggers, so that any page and its total cost a few hundred rows. */
export function countedTable(options: CountedTableOptions): CountedTable {
  return countedTableOf(options, SIZES)
}
