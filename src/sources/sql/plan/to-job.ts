import type { Page } from '../../../contract/page.ts'
import { keyColumns } from '../../keyset/order.ts'
import { underBudget } from '../budget/under-budget.ts'
import type { Driver } from '../driver.ts'
import { withServedValues } from '../filter/served-values.ts'
import type { SqlOptions } from '../options.ts'
import { chooseTotal } from './choose-total.ts'
import type { Job } from './job.ts'
import { prepare } from './prepare.ts'
import { startOf } from './start.ts'
import { withoutBudget } from './without-budget.ts'

/** Decides how a page is read. It runs only statements that read no row. */
export async function toJob(given: Driver, page: Page, options: SqlOptions): Promise<Job> {
  const { own, tests } = await prepare(given, page, options)
  const driver = { ...given, engine: own.engine }
  const reading = options.maxRowsRead
    ? underBudget(await withServedValues(tests, driver, own), own, page, options)
    : await withoutBudget(tests, own, page, driver, options)
  const { order, filter, query } = reading
  const key = keyColumns(options.key)
  const needsTotal = page.wantsTotal && options.count !== false
  return {
    ...reading,
    page,
    driver,
    whole: { ...own, terms: order.terms },
    key,
    start: startOf(page, key, order, own.engine),
    needsTotal,
    totalFrom: chooseTotal(filter, query.reach, needsTotal, options),
    maxCount: options.maxCount,
    suffix: needsTotal ? page.suffix : undefined,
  }
}
