import { demand } from '../../contract/demand.ts'
import type { Ask, Outcome } from '../../contract/dialect.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import type { Settings } from '../settings.ts'
import { type CheckedResult, checkResult } from './check-result.ts'

/** An outcome, with the headers that the handler adds to the response. */
export interface HandlerOutcome extends Outcome {
  readonly headers: Headers | undefined
}

/** Calls the handler once. `knownTotal` is from an earlier call in the same request. */
export type Call = (page: Page, knownTotal?: number) => Promise<HandlerOutcome | Response>

function offsetOf({ items, limit, total = 0, fromEnd }: CheckedResult, page: Page): number | undefined {
  if (page.cursor) return undefined
  return fromEnd && items.length === limit ? Math.max(0, total - limit) : page.offset
}

/** `end` is the offset after the last item. */
function hasMoreAfter(result: CheckedResult, page: Page, end: number): boolean {
  const { items, total, next } = result
  if (result.hasMore !== undefined) return result.hasMore
  if (next) return items.length > 0 || !(result.done || next === page.cursor)
  if (page.cursor) return false
  if (total !== undefined && total >= end) return total > end && items.length > 0
  // A handler that pages by cursor may ignore offsets, so its missing cursor is the end.
  return items.length === result.limit && !result.knowsCursors
}

/** The handler's total, unless its items show that there are more. Without one, the last page shows it. */
function totalOf(
  result: CheckedResult,
  offset: number | undefined,
  end: number,
  hasMore: boolean,
): number | undefined {
  const { items, limit, total } = result
  // An empty page past the end says nothing about where the end is.
  if (items.length === 0) return total ?? (offset === 0 && limit > 0 && !hasMore ? 0 : undefined)
  if (total !== undefined) return Math.max(total, result.hasMore ? end + 1 : end)
  return hasMore || offset === undefined ? undefined : end
}

/** Fills the gaps in a handler's result with what its items prove. */
export function toOutcome(
  given: PageResult,
  page: Page,
  ask: Ask,
  pagesBy: Settings['pagesBy'],
  knownTotal?: number,
): HandlerOutcome {
  const result = checkResult(given, page, pagesBy, knownTotal)
  const { items, limit, next, prev } = result
  const offset = offsetOf(result, page)
  const end = (offset ?? 0) + items.length
  const hasMore = hasMoreAfter(result, page, end)
  // Where only a cursor can lead on, a missing one would end the walk, and the same one would never end it.
  if (hasMore && limit > 0 && (page.cursor || pagesBy === 'cursor')) {
    const waits = page.live && items.length === 0
    demand(next && (next !== page.cursor || waits), 'next', 'a new cursor when more items follow', next)
  }
  return {
    ask,
    items,
    offset,
    limit,
    total: totalOf(result, offset, end, hasMore),
    counted: result.total !== undefined,
    hasMore,
    next: pagesBy === 'offset' ? undefined : next,
    prev: pagesBy === 'offset' ? undefined : prev,
    live: !!page.live && !result.done,
    headers: given.headers && new Headers(given.headers),
  }
}
