import { demand } from '../../contract/demand.ts'
import { noCursors } from '../../contract/error.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { readTotal } from '../../contract/read-total.ts'
import { MAX_CURSOR_LENGTH, wrapCursor } from '../../http/cursor.ts'
import type { Settings } from '../settings.ts'

/** A handler's result, with each field of a known type. */
export interface CheckedResult {
  items: readonly unknown[]
  limit: number
  total: number | undefined
  /** What the handler said, or showed by one item too many. */
  hasMore: boolean | undefined
  next: string | undefined
  prev: string | undefined
  /** It gave a cursor, or has a `next` field without one. */
  knowsCursors: boolean
  done: boolean | undefined
  fromEnd: boolean
}

const isPromise = (item: unknown): boolean => typeof (item as Promise<unknown> | null)?.then === 'function'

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

/** One item more than the limit shows that more follow, and is dropped. A cursor would point past it. */
function checkSurplus(found: number, limit: number, cursor: string | undefined): void {
  demand(!cursor, 'items.length', `at most limit (${limit}) with a cursor`, found)
  demand(found === limit + 1, 'items.length', `at most limit + 1 (${limit + 1})`, found)
}

/** Refuses a result that cannot be made into the right page. */
export function checkResult(
  result: PageResult,
  page: Page,
  pagesBy: Settings['pagesBy'],
  knownTotal?: number,
): CheckedResult {
  const isObject = Object(result) === result && !Array.isArray(result)
  demand(isObject, 'the result', '{ items, total? } or a Response', result)
  const { items } = result
  demand(Array.isArray(items), 'items', 'an awaited array', items)
  // JSON would write each promise as `{}`.
  const promise = items.find(isPromise)
  demand(!promise, 'each item', 'awaited (use Promise.all)', promise)
  const total = readTotal('total', result.total) ?? knownTotal
  const next = readCursor('next', result.next)
  const prev = readCursor('prev', result.prev)
  const done = readFlag('done', result.done)
  const knowsCursors = !!prev || 'next' in result || pagesBy === 'cursor'

  const suffix = result.fromEnd && total !== undefined ? page.suffix : undefined
  const limit = suffix || page.limit
  const surplus = limit > 0 && items.length > limit
  const hasMore = surplus || readFlag('hasMore', result.hasMore)
  // Any client can send a cursor to a handler that has never given one.
  if (page.cursor && hasMore && limit > 0 && !knowsCursors) throw noCursors(page.cursor)
  if (surplus) checkSurplus(items.length, limit, next ?? prev ?? page.cursor)

  return {
    items: items.slice(0, limit),
    limit,
    total,
    hasMore,
    next,
    prev,
    knowsCursors,
    done,
    fromEnd: !!suffix,
  }
}
