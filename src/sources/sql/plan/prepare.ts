import type { Page } from '../../../contract/page.ts'
import { refuseLists } from '../../filter/refuse-lists.ts'
import { keyColumns } from '../../keyset/order.ts'
import { checkLists } from '../checks/check-lists.ts'
import { checkParams } from '../checks/check-params.ts'
import { checkSearches } from '../checks/check-searches.ts'
import type { Driver } from '../driver.ts'
import type { Test } from '../filter/filter.ts'
import { listsIn, withLists } from '../filter/lists.ts'
import { withSearches } from '../filter/search.ts'
import type { SqlOptions } from '../options.ts'
import type { Query } from '../statements/fragments.ts'
import { withNames } from '../statements/fragments.ts'
import { UNPLANNED } from '../statements/reach.ts'
import { withoutSemicolon } from '../statements/scan.ts'
import { columnsFor } from './columns-for.ts'

/** A comparison in the user's own text. `->` and `<>` are none. */
const RANGE = /(?<![-<>])[<>](?![<>])|\bbetween\b/i

/** The user's query, and the filter as tests of it. Their engine knows the columns' types, if it needs to. */
export async function prepare(
  driver: Driver,
  page: Page,
  options: SqlOptions,
): Promise<{ own: Query; tests: Test[] }> {
  const { engine: plain, names } = driver
  const { params = [], search, related = {} } = options
  refuseLists(page, 'related', Object.keys(related))
  const asked: Test[] = [...(page.filter ?? []), ...(page.logic ?? [])]
  checkSearches(asked, options)
  const sql = withoutSemicolon(options.sql, plain.spelling.token)
  const own: Query = {
    engine: plain,
    terms: [],
    reach: UNPLANNED,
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
