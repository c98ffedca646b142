import type { Ask } from '../../contract/dialect.ts'
import { PaginationError } from '../../contract/error.ts'
import { isResponse } from '../../contract/is-response.ts'
import type { Page } from '../../contract/page.ts'
import { checkOffset } from '../request/limits.ts'
import type { Settings } from '../settings.ts'
import type { Call, HandlerOutcome } from './to-outcome.ts'

/** Fetches the last `page.limit` items: asks for the total, then for the page that ends there. */
export async function fetchSuffix(
  callForTotal: Call,
  callForItems: Call,
  page: Page,
  ask: Ask,
  settings: Settings,
): Promise<HandlerOutcome | Response> {
  const counted = await callForTotal({ ...page, limit: 0, suffix: page.limit, wantsTotal: settings.count })
  if (isResponse(counted) || counted.items.length > 0 || page.limit === 0) return counted
  // The handler has answered for the whole suffix, and there is nothing to wait for.
  if (counted.limit > 0 && counted.total === 0 && !page.live) return counted
  const name = ask.limit?.name ?? 'The request'
  if (counted.total === undefined) {
    throw new PaginationError('total_unknown', `${name} must count from the start: the total is unknown.`, {
      status: 416,
    })
  }
  const offset = Math.max(0, counted.total - page.limit)
  checkOffset({ name, value: offset }, settings)
  return callForItems({ ...page, offset, wantsTotal: false }, counted.total)
}
