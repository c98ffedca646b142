import { demand, demandInteger } from '../contract/demand.ts'
import { type ClientInit, Endpoint } from './endpoint.ts'
import { noProgress, PageError } from './error.ts'
import { saysMore } from './more.ts'
import { nextUrl, rowsRemain } from './next.ts'
import type { Fetched } from './page.ts'
import { Progress } from './progress.ts'
import { retrying, sleep } from './retry.ts'

export interface TailInit extends ClientInit {
  /** Starts at this offset. Default: 0. */
  offset?: number | undefined
  /** Starts with the last so many items; 0 gives only new ones. The server must know its total. */
  last?: number | undefined
}

/** Inside Vercel Edge's 25 seconds. The server cuts it to its own limit. */
const WAIT_SECONDS = 20
/** The least time from one empty answer's request to the next, in case the server does not wait. */
const MIN_IDLE_MS = 1000

/** A closed range never waits, and shows the total even of a live collection. */
async function totalOf(endpoint: Endpoint): Promise<number> {
  const { total, items, response } = await endpoint.at(0, 1)
  if (total === undefined && items.length > 0) {
    throw new PageError('total_unknown', 'The server gives no total, so `last` cannot be used.', response)
  }
  return total ?? 0
}

/** Whether a page without a next link ends the collection. A live one hides its total until then. */
function isLast({ items, offset, total, response }: Fetched, byLink: boolean): boolean {
  if (total !== undefined) return items.length === 0 || offset === undefined || offset + items.length >= total
  if (!byLink) return false
  if (!/\bwait\b/.test(response.headers.get('preference-applied') ?? '')) return true
  throw noProgress('the collection is live, but gave no cursor to wait at', response)
}

/**
 * Follows a live collection until it is done or `init.signal` aborts, and gives each item once. After a network
 * error, a 5xx, a 408 or a 429 it asks again, when `Retry-After` says or after a pause that doubles from 250 ms to 30
 * s. For `last`, the server must know its total.
 *
 * @example
 * for await (const post of tail<{ title: string }>(url, { last: 10 })) {
 *   if (post.title === 'Goodbye') break
 * }
 */
export async function* tail<Item = unknown>(
  url: string | URL,
  { offset, last, ...init }: TailInit = {},
): AsyncGenerator<Item, void> {
  demandInteger('offset', offset ?? 0, 0)
  demandInteger('last', last ?? 0, 0)
  demand(offset === undefined || last === undefined, 'last', 'left out when offset is given', last)
  const { signal } = init
  const endpoint = new Endpoint(url, init)
  demand(
    !new Headers(init.headers).has('range'),
    "tail's Range header",
    'left out (use offset or last)',
    'Range',
  )
  const progress = new Progress()
  try {
    let position =
      last === undefined
        ? (offset ?? 0)
        : Math.max(0, (await retrying(() => totalOf(endpoint), signal)) - last)
    let link: string | undefined
    endpoint.headers.append('prefer', `wait=${WAIT_SECONDS}`)
    for (;;) {
      const asked = Date.now()
      const page = await retrying(() => (link ? endpoint.get(link) : endpoint.at(position)), signal)
      const { items } = page
      const next = nextUrl(page, init)
      if (items.length > 0) progress.arrive(page)
      for (const item of items) {
        signal?.throwIfAborted()
        yield item as Item
      }
      position = (page.offset ?? position) + items.length
      if (next === null) return
      if (!next && page.offset === undefined && saysMore(page.fields, page.response)) throw rowsRemain(page)
      if (!next && isLast(page, link !== undefined)) return
      if (items.length === 0) await sleep(asked + MIN_IDLE_MS - Date.now(), signal)
      else if (next) progress.follow(next, page)
      link = next
    }
  } catch (error) {
    if (!signal?.aborted) throw error
  }
}
