// Pages any SQL query, in four steps:
//
//   1. `toJob` decides the order, the filtered query, where the page starts and where its total comes from.
//   2. The rows are found: by `../read`, or by `../budget`, which limits what that reads. A counted table comes first.
//   3. `../checks` looks at what was found. If the database fails, it works out whether the client is to blame.
//   4. The rows become items and cursors.
//
// The user's query always stands in brackets, so no step can give a row that is outside it.

import type { Page, PageResult } from '../../../contract/page.ts'
import type { Keyset } from '../../keyset/to-result.ts'
import { toResult } from '../../keyset/to-result.ts'
import { checkOverrun } from '../budget/overrun.ts'
import { findWithin } from '../budget/ways.ts'
import { blame } from '../checks/blame.ts'
import { checkFound } from '../checks/check-found.ts'
import { checkOwnOrder } from '../checks/check-own-order.ts'
import { screenValues } from '../checks/screen-values.ts'
import type { Driver } from '../driver.ts'
import type { SqlOptions } from '../options.ts'
import { checkOptions } from '../options.ts'
import { findPlainly } from '../read/find-plainly.ts'
import type { Layout, Row } from '../statements/rows.ts'
import { areTied, itemsOf, layoutOf, mappedItemsOf, valuesOf } from '../statements/rows.ts'
import type { Find, Found, Job } from './job.ts'
import { toJob } from './to-job.ts'

const find: Find = (job) => (job.budget ? findWithin(job, job.budget) : findPlainly(job))

async function findOrBlame(job: Job, options: SqlOptions): Promise<Found> {
  try {
    await screenValues(job)
    const found = await (options.shortcut?.find(job, options, find) ?? find(job))
    await checkFound(job, found)
    return found
  } catch (error) {
    throw await blame(job, error)
  } finally {
    checkOverrun(job, options)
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
  const layout = layoutOf(found.stop ? [found.stop] : found.rows)
  if (found.rows.length > 0) checkOwnOrder(job, options, layout.columns)
  const toItems = driver.mapsRows ? mappedItemsOf : itemsOf
  const result = toResult(page, found, keysetOf(job, layout), (rows) => toItems(rows, layout) as Item[])
  return job.budget
    ? { ...result, way: found.way ?? 'seek', ...(found.maxOffset && { maxOffset: found.maxOffset }) }
    : result
}
