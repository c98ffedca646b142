import type { Page } from '../../../contract/page.ts'
import { readTotal } from '../../../contract/read-total.ts'
import { leavesOf } from '../../../contract/tree.ts'
import { refuseLists } from '../../filter/refuse-lists.ts'
import { readLandmark } from '../../keyset/landmark.ts'
import { keyColumns, resolveOrder, sortFor } from '../../keyset/order.ts'
import { readPosition } from '../../keyset/position.ts'
import type { Access } from '../access/choose-access.ts'
import { checkSearches, chooseAccess } from '../access/choose-access.ts'
import { underBudget } from '../budget/under-budget.ts'
import { checkLists } from '../checks/check-lists.ts'
import { checkParams } from '../checks/check-params.ts'
import { listsIn, withLists } from '../filter/lists.ts'
import { narrow, narrowBy, narrowFew } from '../filter/narrow.ts'
import { withSearches } from '../filter/search.ts'
import { withServedValues } from '../filter/served-values.ts'
import type { Test } from '../filter/where.ts'
import { boundOf } from '../filter/where.ts'
import type { SqlOptions } from '../options.ts'
import type { Query } from '../statements/fragments.ts'
import { withNames } from '../statements/fragments.ts'
import { withoutSemicolon } from '../statements/scan.ts'
import { columnsFor } from './columns-for.ts'
import type { Driver, Job, Reading } from './job.ts'

/** Without `indexes`, the database reads as it sees fit. */
function accessFor(filter: readonly Test[], page: Page, { engine }: Driver, options: SqlOptions): Access {
  const { indexes, orderBy = [] } = options
  if (indexes) return chooseAccess(filter, page.sort, engine, { ...options, indexes })
  const [sort, key] = [sortFor(page, orderBy), keyColumns(options.key)]
  // Whichever index has the order also has this range.
  const first = sort?.[0]?.field ?? key[0]
  return { sort, key, leading: filter.filter((test) => boundOf(test)?.field === first) }
}

const RANGE = /(?<![-<>])[<>](?![<>])|\bbetween\b/i

async function readingOf(
  tests: readonly Test[],
  own: Query,
  page: Page,
  driver: Driver,
  options: SqlOptions,
): Promise<Reading> {
  if (options.maxRowsRead) return underBudget(await withServedValues(tests, driver, own), own, page, options)
  // This comes first, so that a refusal costs no query.
  const { sort, key, leading, isFew, hasRange } = accessFor(tests, page, driver, options)
  const order = resolveOrder(sort, key, driver.engine)
  const exact = await withServedValues(tests, driver, own)
  const isLeading = (_: Test, at: number): boolean => leading.includes(tests[at] as Test)
  const filter = {
    leading: exact.filter(isLeading),
    others: exact.filter((test, at) => !isLeading(test, at)),
  }
  const whole = { ...own, terms: order.terms }
  const query = isFew ? narrowFew(narrowBy(whole, filter.leading), filter.others) : narrow(whole, filter)
  return {
    order,
    filter,
    query: { ...query, hasRange, isIndexed: !!options.indexes && !isFew },
    budget: undefined,
  }
}

/** The user's query, and the filter as tests of it. Their engine knows the columns' types, if it needs to. */
async function prepare(
  driver: Driver,
  page: Page,
  options: SqlOptions,
): Promise<{ own: Query; tests: Test[] }> {
  const { engine: plain, names } = driver
  const { params = [], search, related = {} } = options
  refuseLists(page, 'related', Object.keys(related))
  const asked: Test[] = [...(page.filter ?? []), ...(page.logic ?? [])]
  if (search && (options.indexes || options.maxRowsRead))
    checkSearches(
      leavesOf(asked).filter(({ op }) => op === 'search').length,
      options.maxRowsRead ? 'too_costly' : 'not_indexed',
    )
  const sql = withoutSemicolon(options.sql, plain.spelling.token)
  const own: Query = {
    engine: plain,
    terms: [],
    sql: names ? withNames(plain, sql, names) : sql,
    params: [...params],
    hasOwnRange: RANGE.test(sql),
  }
  await checkParams(driver, own)
  const key = keyColumns(options.key)
  const filter = search ? await withSearches(asked, search, plain.spelling) : asked
  const lists = listsIn(filter, related, key, plain)
  await checkLists(driver, lists)
  const engine = (await plain.knowing?.(columnsFor(driver, own, { filter, lists }, page, options))) ?? plain
  return {
    own: { ...own, engine },
    tests: lists.length > 0 ? withLists(filter, lists, engine) : filter,
  }
}

/** Works out the order and the filtered query for a page. */
export async function toJob(given: Driver, page: Page, options: SqlOptions): Promise<Job> {
  const { own, tests } = await prepare(given, page, options)
  const { engine } = own
  const driver = { ...given, engine }
  const { count = true } = options
  const key = keyColumns(options.key)
  const reading = await readingOf(tests, own, page, driver, options)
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
    countsList: counts && !!query.isFew && filter.leading.every(({ op }) => op !== 'sql'),
    maxCount: options.maxCount,
  }
}
