import { demandType } from '../contract/demand.ts'
import type { Page, PageResult } from '../contract/page.ts'
import { toOutcome } from '../core/handler/to-outcome.ts'
import type { PaginationOptions } from '../core/options.ts'
import { demandData } from './demand-data.ts'
import { readPage } from './read-page.ts'
import type { PageUrl } from './read-url.ts'

/**
 * Gives every item from the URL's position on, by its filter and sort, for an export or a scheduled job. It holds one
 * page at a time, of the URL's size or else of `maxLimit`, and follows cursors where the handler gives them.
 * `maxOffset` does not stop it, and it takes a budget's short pages.
 *
 * @example
 * for await (const post of loadAll('', (page) => fromArray(posts, page))) console.log(post.title)
 */
export async function* loadAll<Item>(
  url: PageUrl | PromiseLike<PageUrl>,
  handler: (page: Page) => PageResult<Item> | PromiseLike<PageResult<Item>>,
  options: PaginationOptions<Item> = {},
): AsyncGenerator<Item, void> {
  demandType('handler', handler, 'function')
  const { input, choice, page: first } = readPage(await url, options as PaginationOptions)
  const { maxLimit, pagesBy } = input.settings
  const { cursor: _cursor, ...always } = first
  const limit = (choice.asks.some((ask) => ask.limit) && first.limit) || maxLimit
  let page: Page = { ...first, limit, wantsTotal: false, startsCounting: pagesBy === 'offset' }
  for (;;) {
    const result = await handler({ ...page })
    demandData(result)
    const { items, hasMore, next, offset = 0 } = toOutcome(result, page, choice.ask, pagesBy)
    yield* items as Item[]
    if (!hasMore) return
    const position = next ? { offset: 0, cursor: next } : { offset: offset + (items.length || limit) }
    page = { ...always, limit, wantsTotal: false, ...position }
  }
}
