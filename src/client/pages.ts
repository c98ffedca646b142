import { type ClientInit, Endpoint } from './endpoint.ts'
import { noProgress } from './error.ts'
import type { ClientPage } from './page.ts'
import { Progress } from './progress.ts'

/** Sends the caller's own `Range`, if there is one, and makes up for a proxy that drops it. */
async function firstPage(endpoint: Endpoint, range: string | undefined): Promise<ClientPage> {
  const [, unit = '', from, to] = /^(?:([^\s=]+)\s*=)?\s*(\d*)\s*-\s*(\d*)$/.exec(range ?? '') ?? []
  if (from && (!to || Number(to) >= Number(from))) {
    endpoint.unit = unit
    return endpoint.at(Number(from), to ? Number(to) - Number(from) + 1 : undefined)
  }
  const page = await endpoint.get(endpoint.url, range)
  endpoint.learnUnit(page)
  const suffix = from ? 0 : Number(to)
  if (!suffix || page.response.status !== 200 || page.items.length === 0) return page
  if (page.total === undefined)
    throw noProgress('the Range was ignored, and there is no total to count back from', page.response)
  const offset = Math.max(0, page.total - suffix)
  return page.offset === offset ? page : endpoint.at(offset, suffix)
}

/** Walks a collection page by page: by its links, or by `Content-Range` where it has none. */
export async function* pages<Item = unknown>(
  url: string | URL,
  init: ClientInit = {},
): AsyncGenerator<ClientPage<Item>, void> {
  const endpoint = new Endpoint(url, init)
  const progress = new Progress()
  let page = await firstPage(endpoint, new Headers(init.headers).get('range') ?? undefined)
  let size = 0
  while (page.response.status !== 416) {
    progress.arrive(page)
    // Read first: the caller may change the page.
    const { offset, total = Infinity, links } = page
    const count = page.items.length
    yield page as ClientPage<Item>
    if (links.next) {
      progress.follow(links.next, page)
      page = await endpoint.get(links.next)
      continue
    }
    // A server that gives links and no `next` has said that this is the end.
    if (Object.keys(links).length > 0 || offset === undefined || count === 0 || offset + count >= total)
      return
    size = Math.max(size, count)
    page = await endpoint.at(offset + count, size)
    if (page.items.length === 0) return
  }
}

/** Walks a collection item by item. */
export async function* items<Item = unknown>(
  url: string | URL,
  init?: ClientInit,
): AsyncGenerator<Item, void> {
  for await (const page of pages<Item>(url, init)) yield* page.items
}
