import { demand, demandBooleans, demandInteger, demandNoOthers, demandType } from '../../contract/demand.ts'
import type { Page, Sort } from '../../contract/page.ts'
import type { Total } from '../../contract/read-total.ts'
import type { Related } from './filter/lists.ts'
import { checkRelated } from './filter/lists.ts'
import type { Search } from './filter/search.ts'
import type { Index } from './indexes.ts'
import { checkIndexes } from './indexes.ts'
import type { Shortcut } from './plan/job.ts'
import { outerTokens } from './statements/scan.ts'

export interface SqlOptions {
  /**
   * A SELECT with its filters and joins, and no ORDER BY or LIMIT. An ORDER BY that serves a LIMIT of its own, a
   * window or `DISTINCT ON` can stay.
   */
  sql: string
  /** A value for each placeholder in `sql`. */
  params?: readonly unknown[] | undefined
  /**
   * The selected column, or columns, that no two rows share. It ends every order. A cursor that would skip a row with
   * the same key throws, but keys that are equal only under a collation such as `NOCASE` are not noticed.
   */
  key: string | readonly string[]
  /**
   * Applies when the client sent no sort. Without `nulls`, an ascending order has its NULLs last on PostgreSQL and
   * first elsewhere. With no budget, the sort `a,-b` can use the index `(a, b DESC, id)`, and `-a,b` the index
   * `(a DESC, b, id)`.
   */
  orderBy?: readonly Sort[] | undefined
  /**
   * `false` never counts. A function gives a kept or cached total, and is called only if one is needed and there is
   * no filter. If that total is out of date, the pages still have the right rows.
   */
  count?: boolean | (() => Total | PromiseLike<Total>) | undefined
  /** The `count` function is never stale, so deep offsets may be read from the end. */
  exactCount?: boolean | undefined
  /** Counting stops here. Beyond it, the total is unknown. */
  maxCount?: number | undefined
  /**
   * The most rows that one request may read for each table, besides 4 × (limit + 1). One that needs more is a 400. A
   * long poll spends it again on each read. On MySQL it leaves out temporary tables.
   */
  maxRowsRead?: number | undefined
  /** With `maxRowsRead`: a first page may be short too, with a link to go on, where it would be refused. */
  shortPages?: boolean | undefined
  /**
   * With `maxRowsRead`, in `fromD1`: a request has read more all the same. Default: warn once on the console. It
   * counts the tables that `sql` names, so a view with a join can set it off.
   */
  onOverrun?: ((reason: string) => void) | undefined
  /** The indexes that the query can use. Without `maxRowsRead`, a filter or sort that none of them serves is a 400. */
  indexes?: readonly Index[] | undefined
  /**
   * The SQL condition for a client's search, in place of a scan. `bind` gives a placeholder for a value. Write it as
   * `id IN (SELECT …)`, and SQLite starts from the matches whatever its statistics say.
   */
  search?: Search | undefined
  /**
   * For each field that is a list: a SELECT of the item's key and then the value, with a row for each entry. A key of
   * several columns comes in the order of `key`, and must have the same types. On PostgreSQL, cast the entries of a
   * JSON array of numbers to `numeric`. Under a budget, a value with at most a quarter of the budget in entries, over
   * all tenants, is found by its own index. With more than two values in a filter, that share shrinks in proportion.
   */
  related?: Related | undefined
  /** The `query()` of a counted table sets this. Pass it on as it is. */
  shortcut?: Shortcut | undefined
}

/** Finding a cursor's place takes some rows too. */
const MIN_BUDGET = 50

const LOCK = /\bfor\s+(?:no\s+key\s+|key\s+)?(?:update|share)\b|\block\s+in\s+share\b/i

const locksRows = (sql: string): boolean =>
  LOCK.test(sql) &&
  LOCK.test(
    outerTokens(sql)
      .map(({ text }) => (/^\w+$/.test(text) ? text : '.'))
      .join(' '),
  )

export function checkOptions(page: Page, options: SqlOptions): void {
  const {
    sql,
    params = [],
    key: _key,
    orderBy: _orderBy,
    count = true,
    exactCount = false,
    maxCount = 1,
    maxRowsRead,
    shortPages = false,
    onOverrun,
    indexes,
    search,
    related = {},
    shortcut,
    ...others
  } = options
  demandNoOthers('the SQL options', others)
  demand(typeof sql === 'string' && sql.trim(), 'sql', 'a SELECT', sql)
  demand(
    !locksRows(sql),
    'the query',
    'without FOR UPDATE or FOR SHARE, since paging would lock every row',
    sql,
  )
  demand(Array.isArray(params), 'params', 'an array', params)
  demand(typeof count === 'boolean' || typeof count === 'function', 'count', 'false or a function', count)
  demandBooleans({ exactCount, shortPages })
  demandInteger('maxCount', maxCount, 1)
  if (maxRowsRead !== undefined || shortPages || onOverrun)
    demandInteger('maxRowsRead', maxRowsRead, MIN_BUDGET)
  if (onOverrun !== undefined) demandType('onOverrun', onOverrun, 'function')
  checkIndexes(indexes)
  if (search !== undefined) demandType('search', search, 'function')
  checkRelated(related)
  if (shortcut !== undefined) demand(shortcut?.find, 'shortcut', "from a counted table's query()", shortcut)
  // These are written into the SQL, and a page can be made by hand.
  demandInteger('page.offset', page.offset, 0)
  demandInteger('page.limit', page.limit, 0)
  demandInteger('page.suffix', page.suffix ?? 0, 0)
}
