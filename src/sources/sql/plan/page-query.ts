import type { PaginationError } from '../../../contract/error.ts'
import { invalidFilter } from '../../../contract/filter.ts'
import type { Page, PageResult } from '../../../contract/page.ts'
import { leavesOf } from '../../../contract/tree.ts'
import type { Keyset } from '../../keyset/to-result.ts'
import { toResult } from '../../keyset/to-result.ts'
import type { SqlOptions } from '../options.ts'
import { checkOptions } from '../options.ts'
import type { Query } from '../statements/fragments.ts'
import type { Layout, Row } from '../statements/rows.ts'
import { areTied, itemsOf, layoutOf, mappedItemsOf, valuesOf } from '../statements/rows.ts'
import { withoutSemicolon } from '../statements/scan.ts'
import { tryValues } from '../statements/selects.ts'
import { atCursor } from './at-cursor.ts'
import { atEnd, atOffset } from './at-offset.ts'
import { explainLimit } from './explain-limit.ts'
import type { Driver, Found, Job } from './job.ts'
import { count, run } from './job.ts'
import { checkOwnOrder } from './own-order.ts'
import { toJob } from './to-job.ts'

async function find(job: Job): Promise<Found> {
  const { suffix, limit, cursor } = job.page
  if (suffix && job.counts) return atEnd(job, suffix)
  if (limit === 0)
    return { rows: [], before: false, after: false, total: job.counts ? await count(job) : undefined }
  return cursor ? atCursor(job, cursor) : atOffset(job)
}

/** PostgreSQL refuses text that is no uuid for a uuid column. The user's query can fail so too, so each is tried. */
async function isFilterToBlame(job: Job, error: unknown): Promise<boolean> {
  const { whole } = job
  const { rejectsValue } = whole.engine
  const fails = (query: Query): Promise<boolean> =>
    run(job, tryValues(query, [], [])).then(() => false, rejectsValue)
  return (
    job.query.sql !== whole.sql && rejectsValue(error) && (await fails(job.query)) && !(await fails(whole))
  )
}

function unfitFilter({ filter = [], logic = [] }: Page): PaginationError {
  const fields = new Set(leavesOf([...filter, ...logic]).flatMap(({ field }) => field))
  return invalidFilter(`A value in the filter on ${[...fields].join(', ')} is not of its column's type.`)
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
  const found = await (options.shortcut?.find(job, options, find) ?? find(job)).catch(
    async (error: unknown) => {
      throw (await isFilterToBlame(job, error)) ? unfitFilter(page) : explainLimit(error, job)
    },
  )
  const layout = layoutOf(found.rows)
  const isUnsorted = page.sort.length === 0 && !options.orderBy?.length
  if (isUnsorted && found.rows.length > 0)
    checkOwnOrder(withoutSemicolon(options.sql), job.order.terms, layout.columns, driver)
  const toItems = driver.mapsRows ? mappedItemsOf : itemsOf
  return toResult(page, found, keysetOf(job, layout), (rows) => toItems(rows, layout) as Item[])
}
