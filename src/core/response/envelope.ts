import type { Outcome } from '../../contract/dialect.ts'
import type { Cursors, Envelope, Links } from '../../contract/page.ts'
import { wrapCursor } from '../../http/cursor.ts'

export function toEnvelope(
  { items, total, offset, limit }: Outcome,
  links: Links,
  firstPage: number,
): Envelope {
  return {
    items,
    total: total ?? null,
    offset: offset ?? null,
    limit,
    page: limit && offset !== undefined ? Math.floor(offset / limit) + firstPage : null,
    pageCount: limit && total !== undefined ? Math.ceil(total / limit) : null,
    links,
  }
}

export function toCursors({ next, prev, hasMore, live }: Outcome): Cursors {
  return { next: next && (hasMore || live) ? wrapCursor(next) : null, prev: prev ? wrapCursor(prev) : null }
}
