import type { Page, PageResult } from '../../../contract/page.ts'
import type { Keyset } from '../../keyset/to-result.ts'
import { toResult } from '../../keyset/to-result.ts'
import type { SqlOptions } from '../options.ts'
import { checkOptions } from '../options.ts'
import type { Layout, Row } from '../statements/rows.ts'
import { areTied, itemsOf, layoutOf, mappedItemsOf, valuesOf } from '../statements/rows.ts'
import { withoutSemicolon } from '../statements/scan.ts'
import { atCursor } from './at-cursor.ts'
import { atEnd, atOffset } from './at-offset.ts'
import { blame, screenValues } from './blame.ts'
import type { Driver, Found, Job } from './job.ts'
import { count } from './job.ts'
import { checkOwnOrder } from './own-order.ts'
import { toJob } from './to-job.ts'

async function find(job: Job): Promise<Found> {
  const { suffix, limit } = job.page
  if (suffix && job.counts) return atEnd(job, suffix)
  if (limit === 0)
    return { rows: [], before: false, after: false, total: job.counts ? await count(job) : undefined }
  return job.position ? atCursor(job, job.position) : atOffset(job)
}

async function findOrBlame(job: Job, options: SqlOptions): Promise<Found> {
  try {
    await screenValues(job)
    return await (options.shortcut?.find(job, options, find) ?? find(job))
  } catch (error) {
    throw await blame(job, error)
  }
}

const keysetOf = ({ query: { engine }, order }: Job, layout: Layout): Keyset<Row> => ({
  source: engine.name,
  order,
  valuesOf: (row) => valuesOf(row, layout, engine),
  areTied: (one, other) => areTied(one, other, layout),
})

/** Pages a query by offset or by cursor, reading as few rows as it can. */
export async function pageQuery<Item>(
  driver: Driver,
  page: Page,
  options: SqlOptions,
): Promise<PageResult<Item>> {
  checkOptions(page, options)
  const job = await toJob(driver, page, options)
  const found = await findOrBlame(job, options)
  const layout = layoutOf(found.rows)
  const isUnsorted = page.sort.length === 0 && !options.orderBy?.length
  if (isUnsorted && found.rows.length > 0)
    checkOwnOrder(withoutSemicolon(options.sql), job.order.terms, layout.columns, driver)
  const toItems = driver.mapsRows ? mappedItemsOf : itemsOf
  return toResult(page, found, keysetOf(job, layout), (rows) => toItems(rows, layout) as Item[])
}
