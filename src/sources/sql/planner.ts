import type { Page, PageResult } from '../../contract/page.ts'
import { readTotal } from '../../contract/read-total.ts'
import { atCursor } from './at-cursor.ts'
import { atEnd, atOffset } from './at-offset.ts'
import { edges } from './edges.ts'
import type { Query } from './fragments.ts'
import type { Driver, Found, Job, Shortcut } from './job.ts'
import { count, SHORTCUT } from './job.ts'
import { explainLimit } from './limits.ts'
import type { SqlOptions } from './options.ts'
import { checkOptions } from './options.ts'
import { resolveOrder } from './order.ts'
import { checkOwnOrder } from './own-order.ts'
import { columnsOf, itemsOf } from './rows.ts'
import { withoutSemicolon } from './scan.ts'

async function find(job: Job): Promise<Found> {
  const { suffix, limit, cursor } = job.page
  if (suffix && job.counts) return atEnd(job, suffix)
  if (limit === 0)
    return { rows: [], before: false, after: false, total: job.counts ? await count(job) : undefined }
  return cursor ? atCursor(job, cursor) : atOffset(job)
}

/** Pages a query by offset or by cursor, reading as few rows as it can. */
export async function pageQuery<Item>(
  driver: Driver,
  page: Page,
  options: SqlOptions,
): Promise<PageResult<Item>> {
  checkOptions(page, options)
  const { engine } = driver
  const { count: counter = true, params = [] } = options
  const sort = page.sort.length > 0 ? page.sort : (options.orderBy ?? [])
  const order = resolveOrder(sort, options.key, engine)
  const query: Query = {
    engine,
    terms: order.terms,
    sql: withoutSemicolon(options.sql),
    params: [...params],
  }
  const job: Job = {
    page,
    query,
    order,
    driver,
    kept:
      typeof counter === 'function' ? async () => readTotal("count's result", await counter()) : undefined,
    exact: options.exactCount === true,
    counts: page.wantsTotal && counter !== false,
    maxCount: options.maxCount,
  }

  const shortcut = (options as { [SHORTCUT]?: Shortcut })[SHORTCUT]
  const found = await (shortcut ? shortcut(job, options, find) : find(job)).catch((error: unknown) => {
    throw explainLimit(error, job)
  })
  const { rows, after, total, fromEnd } = found
  if (sort.length === 0 && rows.length > 0) checkOwnOrder(query.sql, order.terms, columnsOf(rows), engine)
  if (page.limit === 0 && !fromEnd) return { items: [], total }
  const { next, prev } = edges(job, found)
  return { items: itemsOf(rows), total, hasMore: after && !!next, next, prev, ...(fromEnd && { fromEnd }) }
}
