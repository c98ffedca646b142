import { type ClientInit, Endpoint } from './endpoint.ts'
import { firstPage } from './first-page.ts'
import { skippedBy } from './more.ts'
import { mayContinue, nextUrl } from './next.ts'
import type { ClientPage } from './page.ts'

/**
 * Fetches one page, as plain data that a cache can store and a server can send to a browser. With another server than
 * ours, `hasMore` without `links.next` means that you need the `nextPage` option.
 *
 * @example
 * const { items, total, links } = await fetchPage<{ title: string }>(`${url}?limit=20`)
 */
export async function fetchPage<Item = unknown>(
  url: string | URL,
  init: ClientInit = {},
): Promise<Omit<ClientPage<Item>, 'response'> & { hasMore: boolean }> {
  const endpoint = new Endpoint(url, init)
  const page = await firstPage(endpoint)
  const { total, offset } = page
  const items = page.items as Item[]
  const { next: _given, ...links } = page.links
  const next = page.response.status === 416 ? null : nextUrl(page, init)
  if (next) return { items, total, offset, links: { ...links, next }, hasMore: true }
  const reached = (offset ?? skippedBy(endpoint.url)) + items.length
  return { items, total, offset, links, hasMore: next !== null && mayContinue(page, reached) }
}
