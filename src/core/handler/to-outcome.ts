import { demand } from '../../contract/demand.ts'
import type { Ask, Outcome } from '../../contract/dialect.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import type { Settings } from '../settings.ts'
import { type CheckedResult, checkResult } from './check-result.ts'

/** An outcome, with the headers that the handler adds to the response, and its ways to the last page. */
export interface HandlerOutcome extends Outcome {
  readonly headers: Headers | undefined
  /** The cursor for the last page. */
  readonly last: string | undefined
  readonly maxOffset: number
}

/** Calls the handler once. `knownTotal` is from an earlier call in the same request. */
export type Call = (page: Page, knownTotal?: number) => Promise<HandlerOutcome | Response>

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
  const offset = pagesBy !== 'offset' && opensMidway(result, page, ask) ? undefined : offsetOf(result, page)
  const end = (offset ?? 0) + items.length
  const hasMore = hasMoreAfter(result, page, offset)
  if (hasMore && limit > 0 && (page.cursor || pagesBy === 'cursor')) checkNext(result, page)
  return {
    ask,
    items,
    offset,
    limit,
    total: raisedTotal(result, end) ?? (hasMore ? undefined : provedTotal(result, offset)),
    counted: result.total !== undefined,
    hasMore,
    next: pagesBy === 'offset' ? undefined : next,
    prev: pagesBy === 'offset' ? undefined : prev,
    last: given.readsLast && pagesBy !== 'offset' ? 'last' : undefined,
    maxOffset: given.maxOffset ?? Infinity,
    live: !!page.live && !result.done,
    headers: given.headers && new Headers(given.headers),
  }
}

/**
 * Whether the handler has answered a request for the start with some later page, as a chat that opens at its end
 * does. Its `prev` says so. But some handlers give one with every page, so anything else that shows a start counts.
 */
function opensMidway(
  { items, total, hasMore, next, prev, fromEnd }: CheckedResult,
  page: Page,
  ask: Ask,
): boolean {
  if (!prev || page.offset > 0 || fromEnd) return false
  const isWhole = total !== undefined && total <= items.length
  const leadsOnByOffset = next ? !!(ask.offset ?? ask.page) : hasMore
  return !isWhole && !leadsOnByOffset
}

function offsetOf({ items, limit, total = 0, fromEnd }: CheckedResult, page: Page): number | undefined {
  if (page.cursor) return undefined
  return fromEnd && items.length === limit ? Math.max(0, total - limit) : page.offset
}

function hasMoreAfter(result: CheckedResult, page: Page, offset: number | undefined): boolean {
  const { items, total, next } = result
  if (result.hasMore !== undefined) return result.hasMore
  if (next) return items.length > 0 || !(result.done || next === page.cursor)
  if (offset === undefined) return false
  const end = offset + items.length
  if (total !== undefined && total >= end) return total > end && items.length > 0
  // A handler that pages by cursor may ignore offsets, so its missing cursor is the end.
  return items.length === result.limit && !result.knowsCursors
}

/** Where only a cursor can lead on, a missing one would end the walk, and the same one would never end it. */
function checkNext({ next, items }: CheckedResult, { cursor, live }: Page): void {
  const waits = live && items.length === 0
  demand(next && (next !== cursor || waits), 'next', 'a new cursor when more items follow', next)
}

/** The handler's total, unless its items show that there are more. */
function raisedTotal({ items, total, hasMore }: CheckedResult, end: number): number | undefined {
  if (total === undefined || items.length === 0) return total
  return Math.max(total, hasMore ? end + 1 : end)
}

/** The last page shows the total. An empty page past the end says nothing about where the end is. */
function provedTotal({ items, limit }: CheckedResult, offset: number | undefined): number | undefined {
  if (offset === undefined || limit === 0) return undefined
  return items.length > 0 || offset === 0 ? offset + items.length : undefined
}
