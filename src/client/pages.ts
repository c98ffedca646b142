import { type ClientInit, Endpoint } from './endpoint.ts'
import { firstPage } from './first-page.ts'
import { skippedBy } from './more.ts'
import { mayContinue, nextUrl, rowsRemain } from './next.ts'
import type { ClientPage } from './page.ts'
import { toClientPage } from './page.ts'
import { Progress } from './progress.ts'
import { isHome } from './send.ts'

/**
 * Walks a collection page by page. It ends quietly only if nothing shows that there is more. A `Range` header sets
 * where it starts, and if a proxy drops that, it asks with `?offset=`. Another origin gets no cookies, and of your
 * headers only those about content and paging.
 *
 * @example
 * for await (const page of pages(url, { headers: { range: 'items=1-1' } })) console.log(page.offset, page.total)
 */
export async function* pages<Item = unknown>(
  url: string | URL,
  init: ClientInit = {},
): AsyncGenerator<ClientPage<Item>, void> {
  const endpoint = new Endpoint(url, init)
  const progress = new Progress()
  let page = await firstPage(endpoint)
  const first = page
  let reached = page.offset ?? skippedBy(endpoint.url)
  let size = 0
  let total: number | undefined
  while (page.response.status !== 416) {
    progress.arrive(page)
    // Read first: the caller may change the page.
    const { offset } = page
    total = page.total ?? total
    const count = page.items.length
    const next = nextUrl(page, init)
    reached = (offset ?? reached) + count
    const more = mayContinue(page, reached)
    yield toClientPage(page)

    if (next === null) return
    if (next) {
      progress.follow(next, page)
      page = await endpoint.get(next)
      continue
    }
    const wentAbroad = !isHome(page.url, first.url)
    if (wentAbroad && reached < (first.total ?? 0))
      throw rowsRemain(page, 'linked to another origin, which gets no credentials and showed fewer')
    if (!more) return
    if (offset === undefined || count === 0) throw rowsRemain(page)
    size = Math.max(size, count)
    page = await endpoint.at(reached, size)
    if (page.items.length === 0 && page.response.status !== 416) return
  }
  // Rows may have been deleted since the last page, and then the 416 has the new total.
  if (total !== undefined && reached < (page.total ?? total))
    throw rowsRemain(page, 'answered 416 where they start')
}

/**
 * Walks a collection item by item, as `pages` does. It does not retry.
 *
 * @example
 * for await (const post of items<{ title: string }>(url)) console.log(post.title)
 */
export async function* items<Item = unknown>(
  url: string | URL,
  init?: ClientInit,
): AsyncGenerator<Item, void> {
  for await (const page of pages<Item>(url, init)) yield* page.items
}
