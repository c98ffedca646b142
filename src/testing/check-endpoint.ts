import { demandType } from '../contract/demand.ts'
import type { Page, PageResult } from '../contract/page.ts'
import type { PaginationOptions } from '../core/options.ts'
import type { PageUrl } from '../loader/read-url.ts'
import { checkFilter } from './check-filter.ts'
import { checkSearch } from './check-search.ts'
import { checkSort } from './check-sort.ts'
import { toCollection } from './collection.ts'
import { toEndpoint } from './endpoint.ts'
import { problemsOf } from './problem.ts'

/**
 * Checks a handler on your own test data, for rows that are lost or repeated, wrong totals, and sorts and filters
 * that do not work. It takes the arguments of `loadPage`, and only reads. A filter in `url` narrows what is checked.
 * It tells items apart by their key, and for a field that they leave out it checks only the walks and the tests for
 * NULL.
 *
 * @example
 * const options = fields({ id: 'number', title: 'string' })
 * const { problems } = await checkEndpoint('/posts', (page) => fromArray(posts, page), options)
 * assert.deepEqual(problems, [])
 */
export async function checkEndpoint<Item>(
  url: PageUrl | PromiseLike<PageUrl>,
  handler: (page: Page) => PageResult<Item> | PromiseLike<PageResult<Item>>,
  options: PaginationOptions<Item> = {},
): Promise<{ ok: boolean; problems: string[] }> {
  demandType('handler', handler, 'function')
  const endpoint = toEndpoint(await url, handler, options as PaginationOptions)
  const { sortable = [], filters } = endpoint.settings
  const problems = await problemsOf(async (attempt) => {
    const all = await toCollection(endpoint, attempt)
    for (const field of sortable) await attempt(() => checkSort(all, field))
    if (!filters) return
    for (const field of Object.keys(filters.fields)) await attempt(() => checkFilter(all, field, filters))
    if (filters.search.length > 0) await checkSearch(all, filters.search)
  })
  return { ok: problems.length === 0, problems }
}
