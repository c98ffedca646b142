import { type ClientInit, Endpoint } from './endpoint.ts'
import { noProgress } from './error.ts'
import { skippedBy } from './more.ts'
import { moreFollows, nextUrl, rowsRemain } from './next.ts'
import type { ClientPage, Fetched } from './page.ts'
import { toClientPage } from './page.ts'
import { Progress } from './progress.ts'
import { isHome } from './send.ts'

/** Sends the caller's own `Range`, if there is one, and makes up for a proxy that drops it. */
async function firstPage(endpoint: Endpoint, range: string | undefined): Promise<Fetched> {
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

/** Walks a collection page by page. It ends quietly only if nothing shows that there is more. */
export async function* pages<Item = unknown>(
  url: string | URL,
  init: ClientInit = {},
): AsyncGenerator<ClientPage<Item>, void> {
  const endpoint = new Endpoint(url, init)
  const progress = new Progress()
  let page = await firstPage(endpoint, new Headers(init.headers).get('range') ?? undefined)
  const first = page
  let reached = page.offset ?? skippedBy(endpoint.url)
  let size = 0
  while (page.response.status !== 416) {
    progress.arrive(page)
    // Read first: the caller may change the page.
    const { offset, total } = page
    const count = page.items.length
    const next = nextUrl(page, init)
    const more = moreFollows(page)
    reached = (offset ?? reached) + count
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
    const unfinished = count > 0 && (total === undefined ? offset !== undefined : reached < total)
    if (!(more ?? unfinished)) return
    if (offset === undefined || count === 0) throw rowsRemain(page)
    size = Math.max(size, count)
    page = await endpoint.at(reached, size)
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
