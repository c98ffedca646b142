import { agree } from '../../contract/agree.ts'
import type { Ask, Given } from '../../contract/dialect.ts'
import { conflict } from '../../contract/error.ts'
import type { Page, Sort } from '../../contract/page.ts'
import { unwrapCursor } from '../../http/cursor.ts'
import type { Choice } from './choose-dialect.ts'
import { chooseSort } from './choose-sort.ts'
import type { RequestInput } from './input.ts'
import { boundLimit, checkCursor, checkOffset } from './limits.ts'

interface Position {
  offset: Given<number> | undefined
  cursor: Given<string> | undefined
}

function agreedPosition(asks: readonly Ask[], limit: number): Position {
  let offset: Position['offset']
  let cursor: Position['cursor']
  for (const ask of asks) {
    offset = agree(offset, ask.offset)
    // By the size that is served: a client that steps by page number then misses nothing of a cut page.
    offset = agree(offset, ask.page && { name: ask.page.name, value: ask.page.value * limit })
    cursor = agree(cursor, ask.cursor)
  }
  return { offset, cursor }
}

function sortOf(ask: Ask, input: RequestInput): Sort[] {
  const { sortable, readSorts } = input.settings
  return sortable ? chooseSort(ask.sort ? [ask.sort] : readSorts(input), sortable) : []
}

/** Turns what the client asks for into a page that is safe to give to a handler. */
export function toPage({ ask, asks }: Choice, input: RequestInput): Page {
  const { settings } = input
  const size = ask.limit ?? asks.find((other) => other.limit)?.limit
  const limit = boundLimit(size, ask.strict, settings)
  const { offset, cursor } = agreedPosition(asks, limit)
  if (offset) checkOffset(offset, settings)
  if (offset && (cursor || ask.suffix)) throw conflict(offset.name, (cursor ?? size ?? offset).name)
  if (cursor) checkCursor(cursor)
  const sort = sortOf(ask, input)
  if (cursor) return { offset: 0, limit, cursor: unwrapCursor(cursor.value), sort, wantsTotal: false }
  const start = offset?.value ?? 0
  return {
    offset: start,
    limit: Math.min(limit, Number.MAX_SAFE_INTEGER - start),
    sort,
    wantsTotal: settings.count && ask.wantsTotal !== false,
  }
}
