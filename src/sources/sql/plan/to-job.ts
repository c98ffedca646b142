import type { Page } from '../../../contract/page.ts'
import { readTotal } from '../../../contract/read-total.ts'
import { leavesOf } from '../../../contract/tree.ts'
import { keyColumns, resolveOrder } from '../../keyset/order.ts'
import { readPosition } from '../../keyset/position.ts'
import { withSearches } from '../filter/search.ts'
import { withServedValues } from '../filter/served-values.ts'
import type { Test } from '../filter/where.ts'
import { narrow } from '../filter/where.ts'
import type { SqlOptions } from '../options.ts'
import type { Query } from '../statements/fragments.ts'
import { withNames } from '../statements/fragments.ts'
import { withoutSemicolon } from '../statements/scan.ts'
import { checkParams } from './check-params.ts'
import type { Access } from './choose-access.ts'
import { checkSearches, chooseAccess } from './choose-access.ts'
import type { Driver, Job } from './job.ts'

/** Without `indexes`, the database reads as it sees fit. */
function accessFor(filter: readonly Test[], page: Page, { engine }: Driver, options: SqlOptions): Access {
  const { indexes, orderBy = [] } = options
  if (indexes) return chooseAccess(filter, page.sort, engine, { ...options, indexes })
  return { sort: page.sort.length > 0 ? page.sort : orderBy, key: keyColumns(options.key), leading: [] }
}

/** Works out the order and the filtered query for a page. */
export async function toJob(driver: Driver, page: Page, options: SqlOptions): Promise<Job> {
  const { engine, names } = driver
  const { count = true, params = [], search } = options
  const asked: Test[] = [...(page.filter ?? []), ...(page.logic ?? [])]
  if (options.indexes && search) checkSearches(leavesOf(asked).filter(({ op }) => op === 'search').length)
  const searched = search ? await withSearches(asked, search) : asked
  const access = accessFor(searched, page, driver, options)
  const order = resolveOrder(access.sort, access.key, engine)
  const sql = withoutSemicolon(options.sql)
  const whole: Query = {
    engine,
    terms: order.terms,
    sql: names ? withNames(sql, names) : sql,
    params: [...params],
  }
  await checkParams(driver, whole)

  const exact = await withServedValues(searched, driver, whole)
  const isLeading = (_: Test, at: number): boolean => access.leading.includes(searched[at] as Test)
  const filter = {
    leading: exact.filter(isLeading),
    others: exact.filter((test, at) => !isLeading(test, at)),
  }
  // The user's total knows nothing of a filter.
  const isWhole = asked.length === 0
  const counts = page.wantsTotal && count !== false
  return {
    page,
    whole,
    filter,
    query: { ...narrow(whole, filter, access.isFew), isFew: access.isFew, hasRange: access.hasRange },
    order,
    position: page.cursor && page.limit > 0 ? readPosition(engine.name, order, page.cursor) : undefined,
    driver,
    kept:
      typeof count === 'function' && isWhole
        ? async () => readTotal("count's result", await count())
        : undefined,
    exact: options.exactCount === true && isWhole,
    counts,
    countsList: counts && !!access.isFew && access.leading.every(({ op }) => op !== 'sql'),
    maxCount: options.maxCount,
  }
}
