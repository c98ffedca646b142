import type { Page } from '../../../contract/page.ts'
import { readTotal } from '../../../contract/read-total.ts'
import { readLandmark } from '../../keyset/landmark.ts'
import { keyColumns } from '../../keyset/order.ts'
import { readPosition } from '../../keyset/position.ts'
import { underBudget } from '../budget/under-budget.ts'
import { withServedValues } from '../filter/served-values.ts'
import type { SqlOptions } from '../options.ts'
import type { Driver, Job } from './job.ts'
import { prepare } from './prepare.ts'
import { withoutBudget } from './without-budget.ts'

/** Works out the order and the filtered query for a page. */
export async function toJob(given: Driver, page: Page, options: SqlOptions): Promise<Job> {
  const { own, tests } = await prepare(given, page, options)
  const { engine } = own
  const driver = { ...given, engine }
  const { count = true } = options
  const key = keyColumns(options.key)
  const reading = options.maxRowsRead
    ? underBudget(await withServedValues(tests, driver, own), own, page, options)
    : await withoutBudget(tests, own, page, driver, options)
  const { order, filter, query } = reading
  const cursor = page.limit > 0 ? page.cursor : undefined
  const landmark = readLandmark(cursor, key.length)
  // The user's total knows nothing of a filter.
  const isWhole = tests.length === 0
  const counts = page.wantsTotal && count !== false
  return {
    ...reading,
    page,
    whole: { ...own, terms: order.terms },
    key,
    position: cursor && !landmark ? readPosition(engine.name, order, cursor) : undefined,
    landmark,
    driver,
    kept:
      typeof count === 'function' && isWhole
        ? async () => readTotal("count's result", await count())
        : undefined,
    exact: options.exactCount === true && isWhole,
    counts,
    countsList: counts && query.reach.kind === 'few' && filter.leading.every(({ op }) => op !== 'sql'),
    maxCount: options.maxCount,
  }
}
