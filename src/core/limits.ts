import { MAX_CURSOR_LENGTH, unwrapCursor } from '../http/cursor.ts'
import { readSort } from '../http/sort.ts'
import type { Reading } from './ask.ts'
import type { Given } from './dialect.ts'
import { conflict, invalid, PaginationError } from './error.ts'
import { agree, type RequestInput } from './input.ts'
import type { Settings } from './options.ts'
import type { Page } from './page.ts'

const MAX_URL_LENGTH = 16_384

export function checkUrl({ urlLength }: RequestInput): void {
  if (urlLength > MAX_URL_LENGTH) {
    const detail = `The URL must be at most ${MAX_URL_LENGTH} characters.`
    throw new PaginationError('url_too_long', detail, { status: 414 })
  }
}

export function checkOffset({ name, value }: Given<number>, { maxOffset }: Settings): void {
  if (value > maxOffset) {
    const detail = `${name} starts beyond the deepest offset, ${maxOffset}. Start earlier or narrow the request.`
    throw new PaginationError('offset_too_large', detail)
  }
}

function boundLimit({ ask, limit }: Reading, { defaultLimit, maxLimit, refuse }: Settings): number {
  if (!limit) return defaultLimit
  if (limit.value > maxLimit && limit.value !== Infinity && (refuse || ask.strict)) {
    throw new PaginationError('limit_too_large', `${limit.name} must ask for at most ${maxLimit} items.`)
  }
  return Math.min(limit.value, maxLimit)
}

/** Turns what the client asks for into a page that is safe to give to a handler. */
export function applyLimits(reading: Reading, input: RequestInput): Page {
  const { settings } = input
  const limit = boundLimit(reading, settings)
  let offset: Given<number> | undefined
  let cursor: Given<string> | undefined
  for (const ask of reading.asks) {
    offset = agree(offset, ask.offset)
    // By the size that is served: a client that steps by page number then misses nothing of a cut page.
    offset = agree(offset, ask.page && { name: ask.page.name, value: ask.page.value * limit })
    cursor = agree(cursor, ask.cursor)
  }
  if (offset) checkOffset(offset, settings)
  if (offset && (cursor || reading.ask.suffix))
    throw conflict(offset.name, (cursor ?? reading.limit ?? offset).name)
  if (cursor && cursor.value.length > MAX_CURSOR_LENGTH) {
    throw invalid(cursor.name, `at most ${MAX_CURSOR_LENGTH} characters`, cursor.value, 'invalid_cursor')
  }
  const sort = settings.sortable ? readSort(input, settings.sortable, reading.ask.sort) : []
  if (cursor) return { offset: 0, limit, cursor: unwrapCursor(cursor.value), sort, wantsTotal: false }
  const start = offset?.value ?? 0
  return {
    offset: start,
    limit: Math.min(limit, Number.MAX_SAFE_INTEGER - start),
    sort,
    wantsTotal: settings.count && reading.ask.wantsTotal !== false,
  }
}
