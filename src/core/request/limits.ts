import type { Given } from '../../contract/dialect.ts'
import { invalid, noCursors, PaginationError } from '../../contract/error.ts'
import { MAX_CURSOR_LENGTH } from '../../http/cursor.ts'
import type { Settings } from '../settings.ts'

export function noOffsets(name = 'The request'): PaginationError {
  const detail = `${name} must ask for the first page: this collection pages by cursor. Follow the next links.`
  return new PaginationError('invalid_offset', detail)
}

export function checkOffset({ name, value }: Given<number>, { maxOffset, pagesBy }: Settings): void {
  if (value > 0 && pagesBy === 'cursor') throw noOffsets(name)
  if (value > maxOffset) {
    throw new PaginationError('offset_too_large', `${name} must ask for an offset of at most ${maxOffset}.`)
  }
}

/** The page size that is served. `strict`: the client would not notice a cut page. */
export function boundLimit(
  size: Given<number> | undefined,
  strict: boolean | undefined,
  { defaultLimit, maxLimit, oversize }: Settings,
): number {
  if (!size) return defaultLimit
  if (size.value > maxLimit && size.value !== Infinity && (oversize === 'refuse' || strict)) {
    throw new PaginationError('limit_too_large', `${size.name} must ask for at most ${maxLimit} items.`)
  }
  return Math.min(size.value, maxLimit)
}

export function checkCursor({ name, value }: Given<string>, { pagesBy }: Settings): void {
  if (pagesBy === 'offset') throw noCursors(value, name)
  if (value.length > MAX_CURSOR_LENGTH) {
    throw invalid(name, `at most ${MAX_CURSOR_LENGTH} characters`, value, 'invalid_cursor')
  }
}
