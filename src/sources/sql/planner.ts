import type { PaginationError } from '../../contract/error.ts'
import type { Condition } from '../../contract/filter.ts'
import { invalidFilter } from '../../contract/filter.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { readTotal } from '../../contract/read-total.ts'
import { asServed } from './as-served.ts'
import { atCursor } from './at-cursor.ts'
import { atEnd, atOffset } from './at-offset.ts'
import { edges } from './edges.ts'
import { type Query, withNames } from './fragments.ts'
import type { Driver, Found, Job, Shortcut } from './job.ts'
import { count, run, SHORTCUT } from './job.ts'
import { explainLimit } from './limits.ts'
import type { SqlOptions } from './options.ts'
import { checkOptions } from './options.ts'
import { resolveOrder } from './order.ts'
import { checkOwnOrder } from './own-order.ts'
import { itemsOf, layoutOf, mappedItemsOf } from './rows.ts'
import { withoutSemicolon } from './scan.ts'
import { tryValues } from './statements.ts'
import { narrow } from './where.ts'

async function find(job: Job): Promise<Found> {
  const { suffix, limit, cursor } = job.page
  if (suffix && job.counts) return atEnd(job, suffix)
  if (limit === 0)
    return { rows: [], before: false, after: false, total: job.counts ? await count(job) : undefined }
  return cursor ? atCursor(job, cursor) : atOffset(job)
}

/** PostgreSQL refuses text that is no uuid for a uuid column. The user's query can fail so too, so each is tried. */
async function isFilterToBlame(job: Job, whole: Query, error: unknown): Promise<boolean> {
  const { rejectsValue } = whole.engine
  const fails = (query: Query): Promise<boolean> =>
    run(job, tryValues(query, [], [])).then(() => false, rejectsValue)
  return job.query !== whole && rejectsValue(error) && (await fails(job.query)) && !(await fails(whole))
}

const unfitFilter = (filter: readonly Condition[]): PaginationError =>
  invalidFilter(
    `A value in the filter on ${filter.map(({ field }) => field).join(', ')} is not of its column's type.`,
  )

/** Pages a query by offset or by cursor, reading as few rows as it can. */
export async function pageQuery<Item>(
  driver: Driver,
  page: Page,
  options: SqlOptions,
): Promise<PageResult<Item>> {
  checkOptions(page, options)
  const { engine, names } = driver
  const { count: counter = true, params = [] } = options
  const sort = page.sort.length > 0 ? page.sort : (options.orderBy ?? [])
  const order = resolveOrder(sort, options.key, engine)
  const sql = withoutSemicolon(options.sql)
  const whole: Query = {
    engine,
    terms: order.terms,
    sql: names ? withNames(sql, names) : sql,
    params: [...params],
  }
  const { filter = [] } = page
  const exact =
    engine.name === 'postgres' && filter.length > 0 ? await asServed(driver, whole, filter) : filter
  const job: Job = {
    page,
    query: narrow(whole, exact),
    order,
    driver,
    // The user's total knows nothing of a filter.
    kept:
      typeof counter === 'function' && filter.length === 0
        ? async () => readTotal("count's result", await counter())
        : undefined,
    exact: options.exactCount === true && filter.length === 0,
    counts: page.wantsTotal && counter !== false,
    maxCount: options.maxCount,
  }

  const shortcut = (options as { [SHORTCUT]?: Shortcut })[SHORTCUT]
  const found = await (shortcut ? shortcut(job, options, find) : find(job)).catch(async (error: unknown) => {
    throw (await isFilterToBlame(job, whole, error)) ? unfitFilter(filter) : explainLimit(error, job)
  })
  const { rows, after, total, fromEnd } = found
  const layout = layoutOf(rows)
  if (sort.length === 0 && rows.length > 0) checkOwnOrder(sql, order.terms, layout.columns, driver)
  if (page.limit === 0 && !fromEnd) return { items: [], total }
  const { next, prev } = edges(job, found, layout)
  const items = (driver.mapsRows ? mappedItemsOf : itemsOf)(rows, layout) as Item[]
  return { items, total, hasMore: after && !!next, next, prev, ...(fromEnd && { fromEnd }) }
}
