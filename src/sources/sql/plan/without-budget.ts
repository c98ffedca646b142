import type { Page } from '../../../contract/page.ts'
import { resolveOrder } from '../../keyset/order.ts'
import { toRequest } from '../access/access.ts'
import { chooseAccess } from '../access/choose-access.ts'
import type { Driver } from '../driver.ts'
import type { Test } from '../filter/filter.ts'
import { narrow } from '../filter/narrow.ts'
import { narrowToFew } from '../filter/narrow-to-few.ts'
import { withServedValues } from '../filter/served-values.ts'
import type { SqlOptions } from '../options.ts'
import type { Query } from '../statements/fragments.ts'
import type { Reading } from './job.ts'

/** The order and the filtered query, where there is no `maxRowsRead`. */
export async function withoutBudget(
  tests: readonly Test[],
  own: Query,
  page: Page,
  driver: Driver,
  options: SqlOptions,
): Promise<Reading> {
  // This comes first, so that a refusal costs no query.
  const request = toRequest(tests, page, own.engine, options)
  const { sort, key, leading, reach } = chooseAccess(request, page.sort.length === 0, options)
  const order = resolveOrder(sort, key, own.engine)
  const served = await withServedValues(tests, driver, own)
  const isLeading = (_: Test, at: number): boolean => leading.includes(tests[at] as Test)
  const filter = {
    leading: served.filter(isLeading),
    others: served.filter((test, at) => !isLeading(test, at)),
  }
  const whole = { ...own, terms: order.terms }
  const query = reach.kind === 'few' ? narrowToFew(whole, filter) : { ...narrow(whole, filter), reach }
  return { order, filter, query, budget: undefined }
}
