// What `query()` gives: a plain SELECT for the planner, with a shortcut that uses the counts.

import { demand, demandBooleans, demandList, demandNoOthers } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Condition, FilterValue } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { leavesOf } from '../../contract/tree.ts'
import { equalTo } from '../filter/equal-to.ts'
import { isName } from '../keyset/order.ts'
import type { Budget } from '../sql/budget/budget.ts'
import { countingAtMost } from '../sql/budget/shares.ts'
import { sqlite } from '../sql/engines/sqlite/sqlite.ts'
import { column, quote } from '../sql/engines/standard.ts'
import type { Test } from '../sql/filter/filter.ts'
import { where } from '../sql/filter/where.ts'
import type { Index } from '../sql/indexes.ts'
import type { SqlOptions } from '../sql/options.ts'
import type { Find, Job, Shortcut } from '../sql/plan/job.ts'
import type { Query, Statement } from '../sql/statements/fragments.ts'
import { followsIndex } from '../sql/statements/reach.ts'
import type { CountedTableOptions, Counter, Declaration } from './declaration.ts'
import { fold, foldAll } from './declaration.ts'
import type { FindCounted } from './read/find-counted.ts'

type Scalar = string | number | bigint | boolean | Uint8Array | ArrayBuffer | null

export interface CountedQuery
  extends Pick<SqlOptions, 'maxRowsRead' | 'shortPages' | 'onOverrun' | 'maxCount' | 'search' | 'related'> {
  /** Column names, with the key and every sort column among them. Default: all. */
  select?: readonly string[] | undefined
  /** The value that each of these columns must have. */
  where?: Readonly<Record<string, Scalar>> | undefined
  /** Applies when the client sent no sort. */
  orderBy?: readonly Sort[] | undefined
  /**
   * Refuses a filter or sort that none of the table's `indexes` serves. A page that the counts do not serve then
   * counts and skips at most `maxCount` rows, by default 1,000.
   */
  bounded?: boolean | undefined
}

const DEFAULT_MAX_COUNT = 1000

function toCondition([field, value]: [string, Scalar]): Condition {
  const isBytes = value instanceof ArrayBuffer || value instanceof Uint8Array
  // Taking undefined for "any" would show every tenant's rows to a request that names none.
  const isScalar =
    value === null || isBytes || ['string', 'number', 'bigint', 'boolean'].includes(typeof value)
  demand(isScalar, `where.${field}`, 'one value, or null', value)
  return equalTo(field, value as FilterValue | null)
}

/** Whether a condition picks one group of an index. Dates do not, since several texts can mean the same one. */
function picksGroup(test: Test): boolean {
  if (test.op === 'isNull') return test.value
  if (test.op !== 'eq' && test.op !== 'in') return false
  const [first, ...more] = [test.value].flat()
  return more.length === 0 && !(first instanceof Date) && !('orNull' in test)
}

/** The counters that have one group with just the rows that pass. */
function countersFor({ counters }: Declaration, tests: readonly Test[]): Counter[] {
  if (!tests.every(picksGroup)) return []
  const group = `${foldAll(leavesOf(tests).flatMap(({ field }) => field)).sort()}`
  return counters.filter((counter) => `${counter.group}` === group)
}

/** The entries as they look to a query that has already fixed these columns. */
function indexesAfter(indexes: readonly Index[], fixed: readonly string[]): Index[] {
  const own = foldAll(fixed)
  return indexes
    .filter(({ where = [] }) => own.every((name) => foldAll(where).includes(name)))
    .map(({ where, orderBy }) => ({ where: where?.filter((name) => !own.includes(fold(name))), orderBy }))
}

/** The endpoint allows any offset, since the counts reach it cheaply. Without them, a deep one is refused. */
const withinMaxCount =
  (find: Find): Find =>
  async (job) => {
    const { maxCount = DEFAULT_MAX_COUNT } = job
    if (job.page.offset <= maxCount) return find(job)
    const detail = `This filter and sort allow an offset of at most ${maxCount}. Follow the next links.`
    throw new PaginationError('offset_too_large', detail)
  }

/** Reading the counts can take this many rows in a table of a million, and twice as many in one of ten million. */
const ROWS_FOR_COUNTS = 1000

/**
 * The job, with the share of its budget that is left if the counts turn out to be stale: a quarter to skip, and a
 * quarter to count. Undefined if the counts cannot serve it.
 */
function besideCounts(job: Job, budget: Budget): Job | undefined {
  if (budget.ordered?.rest.length !== 0 || budget.rows < ROWS_FOR_COUNTS) return undefined
  const rows = Math.floor(budget.rows / 4)
  return { ...countingAtMost(job, rows), budget: { ...budget, rows } }
}

export function countedQuery(
  { key, indexes = [{}] }: CountedTableOptions,
  declaration: Declaration,
  findCounted: FindCounted,
  query: CountedQuery,
): SqlOptions {
  const {
    select,
    where: fixed = {},
    orderBy,
    bounded = false,
    maxCount,
    search,
    related,
    maxRowsRead,
    shortPages,
    onOverrun,
    ...others
  } = query
  demandNoOthers('query()', others)
  demandList('select', select, 'column names', isName)
  demand(fixed?.constructor === Object, 'where', 'an object of columns and values', fixed)
  demandBooleans({ bounded })
  const own = Object.entries(fixed).map(toCondition)
  const columns = select?.map((name) => `${column(name)} AS ${quote(name)}`).join(', ') ?? '*'
  const selectWhere = (tests: Statement): Statement => ({
    ...tests,
    sql: `SELECT ${columns} FROM ${quote(declaration.table)} AS paged WHERE ${tests.sql}`,
  })
  const { sql, params } = selectWhere(where({ leading: [], others: own }, sqlite, []))

  const findPage: Shortcut['find'] = (job, given, findAny) => {
    demand(job.query.engine === sqlite, 'engine', '"sqlite" for a counted table', job.query.engine.name)
    const find = bounded && !job.budget ? withinMaxCount(findAny) : findAny
    // The counts are of this very query. One that has been changed is paged the ordinary way.
    if (given.sql !== sql || given.params !== params || job.query.reach.kind === 'few') return find(job)
    const { leading, others } = job.filter
    const counters = countersFor(declaration, [...own, ...leading, ...others])
    const shared = job.budget ? besideCounts(job, job.budget) : job
    if (!shared || (job.budget && counters.length === 0)) return find(job)
    const filter = followsIndex(job.query.reach)
      ? { leading: [...own, ...leading], others }
      : { leading, others: [...own, ...others] }
    const tests = where(filter, sqlite, [])
    const past: Query['past'] = (bound) => selectWhere(where(filter, sqlite, [], bound))
    const query = { ...job.query, ...selectWhere(tests), tables: undefined, past }
    return findCounted({ ...shared, query }, { counters, where: tests }, find)
  }
  const entries = { indexes: indexesAfter(indexes, Object.keys(fixed)) }
  const hasBudget = maxRowsRead !== undefined || shortPages || onOverrun
  const bounds = hasBudget
    ? { ...entries, maxRowsRead, shortPages, onOverrun }
    : bounded && { ...entries, maxCount: maxCount ?? DEFAULT_MAX_COUNT }
  const options = {
    sql,
    params: Object.freeze(params),
    key,
    orderBy,
    ...(maxCount && { maxCount }),
    ...(search && { search }),
    ...(related && { related }),
  }
  return { ...options, ...bounds, shortcut: { find: findPage } }
}
