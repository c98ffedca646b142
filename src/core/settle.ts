import { MAX_CURSOR_LENGTH, wrapCursor } from '../http/cursor.ts'
import type { Ask, Outcome } from './dialect.ts'
import { demand, noCursors } from './error.ts'
import type { Page, PageResult } from './page.ts'

/** A handler's result, checked and with its gaps filled. */
export interface Settled extends Outcome {
  readonly headers: Headers | undefined
}

export function readTotal(name: string, total: unknown): number | undefined {
  if (total == null) return undefined
  const digits = typeof total === 'bigint' || (typeof total === 'string' && /^\d+$/.test(total))
  const value = digits ? Number(total) : total
  demand(Number.isSafeInteger(value) && (value as number) >= 0, name, 'an awaited count of 0 or more', total)
  return value as number
}

function readCursor(name: string, cursor: unknown): string | undefined {
  if (cursor == null || cursor === '') return undefined
  const ok = typeof cursor === 'string' && wrapCursor(cursor).length <= MAX_CURSOR_LENGTH
  demand(ok, name, `a string of at most ${MAX_CURSOR_LENGTH} characters`, cursor)
  return cursor
}

function readFlag(name: string, flag: unknown): boolean | undefined {
  demand(flag == null || typeof flag === 'boolean', name, 'a boolean', flag)
  return flag ?? undefined
}

/** Rows outrank counts: what the items prove corrects what the handler claims. */
export function settle(result: PageResult, page: Page, ask: Ask, knownTotal?: number): Settled {
  demand(
    result && !Array.isArray(result) && typeof result === 'object',
    'the result',
    '{ items, total? } or a Response',
    result,
  )
  demand(Array.isArray(result.items), 'items', 'an awaited array', result.items)
  const given = readTotal('total', result.total) ?? knownTotal
  const next = readCursor('next', result.next)
  const prev = readCursor('prev', result.prev)
  const done = readFlag('done', result.done) ?? false
  const fromEnd = result.fromEnd && page.suffix && given !== undefined
  const limit = fromEnd ? page.suffix : page.limit
  const found = limit ? result.items.length : 0
  const surplus = found > limit
  const stated = surplus || readFlag('hasMore', result.hasMore)
  // Any client can send a cursor to a handler that has never given one.
  if (page.cursor && stated && limit && !prev && !('next' in result)) throw noCursors(page.cursor)
  if (surplus) {
    demand(found === limit + 1, 'items.length', `at most limit + 1 (${limit + 1})`, found)
    // The cursor would point past the dropped item, which nobody would ever see.
    demand(!(next ?? prev ?? page.cursor), 'items.length', `at most limit (${limit}) with a cursor`, found)
  }
  const items = surplus || !limit ? result.items.slice(0, limit) : result.items
  const full = items.length === limit
  const offset = page.cursor ? undefined : fromEnd && full ? Math.max(0, given - limit) : page.offset
  const end = (offset ?? 0) + items.length
  demand(
    next || !stated || !page.cursor || !limit,
    'next',
    'a cursor when more items follow a cursor',
    result.next,
  )

  let hasMore: boolean
  if (stated !== undefined) hasMore = stated
  else if (next) hasMore = items.length > 0 || !(done || next === page.cursor)
  else if (page.cursor) hasMore = false
  else if (given !== undefined && given >= end) hasMore = given > end && items.length > 0
  // A handler that pages by cursor may ignore offsets, so its missing cursor is the end.
  else hasMore = full && !prev && !('next' in result)

  // An empty page past the end says nothing about where the end is.
  const proves = offset !== undefined && limit > 0 && (items.length > 0 || offset === 0)
  let total = given
  if (given === undefined) total = proves && !hasMore ? end : undefined
  else if (items.length > 0) total = Math.max(given, stated ? end + 1 : end)

  const live = page.live === true && !done
  return {
    ask,
    items,
    offset,
    limit,
    total,
    counted: given !== undefined,
    hasMore,
    next,
    prev,
    live,
    headers: result.headers ? new Headers(result.headers) : undefined,
  }
}
