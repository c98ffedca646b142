import type { Ask } from './dialect.ts'
import { PaginationError } from './error.ts'
import { checkOffset } from './limits.ts'
import type { Settings } from './options.ts'
import type { Page } from './page.ts'
import type { Settled } from './settle.ts'

/** Calls the handler once. */
export type Read = (page: Page, knownTotal?: number) => Promise<Settled | Response>

/** By shape, since a Node server or a `fetch` package may bring a `Response` class of its own. */
export function isResponse(value: unknown): value is Response {
  return typeof (value as Response | undefined)?.arrayBuffer === 'function' && 'status' in (value as object)
}

/** Reads the last `page.limit` items: asks for the total, then for the page that ends there. */
export async function readSuffix(
  read: Read,
  readItems: Read,
  page: Page,
  ask: Ask,
  settings: Settings,
): Promise<Settled | Response> {
  const counted = await read({ ...page, limit: 0, suffix: page.limit, wantsTotal: settings.count })
  if (isResponse(counted) || counted.items.length > 0 || page.limit === 0) return counted
  const name = ask.limit?.name ?? 'The request'
  if (counted.total === undefined) {
    const detail = `${name} counts from the end, but the total is unknown. Count from the start.`
    throw new PaginationError('total_unknown', detail, { status: 416 })
  }
  const offset = Math.max(0, counted.total - page.limit)
  checkOffset({ name, value: offset }, settings)
  return readItems({ ...page, offset, wantsTotal: false }, counted.total)
}
