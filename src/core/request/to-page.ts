import { agree } from '../../contract/agree.ts'
import type { Ask, Given } from '../../contract/dialect.ts'
import { conflict, PaginationError } from '../../contract/error.ts'
import { invalidFilter } from '../../contract/filter.ts'
import type { Page } from '../../contract/page.ts'
import { unwrapCursor } from '../../http/cursor.ts'
import { prefersCount } from '../../http/prefer.ts'
import type { Settings } from '../settings.ts'
import { checkParams } from './check-params.ts'
import type { Choice } from './choose-dialect.ts'
import { chooseSort } from './choose-sort.ts'
import type { RequestInput } from './input.ts'
import { boundLimit, checkCursor, checkOffset, noOffsets } from './limits.ts'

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

/** A grid would show the rows as sorted and filtered, whether or not the endpoint can do that. */
function checkGrid({ sort, filter }: Ask, { sortable, filters }: Settings): void {
  if (sort?.value.length && !sortable)
    throw new PaginationError('invalid_sort', 'This collection cannot be sorted.')
  if (filter?.length && !filters) throw invalidFilter('This collection cannot be filtered.')
}

/** Turns what the client asks for into a page that is safe to give to a handler. */
export function toPage({ ask, asks }: Choice, input: RequestInput): Page {
  const { settings } = input
  const { sortable } = settings
  if (ask.filter) checkGrid(ask, settings)
  // The size that any dialect found in the request, else one that a header adds.
  let size = ask.limit
  for (const other of asks) size ??= other.limit
  for (const dialect of settings.dialects) size ??= dialect.readLimit?.(input)
  const sort = sortable ? chooseSort(ask.sort ? [ask.sort] : settings.readSorts(input), sortable) : []
  const filters = settings.filters?.read(input, ask.filter)
  const limit = boundLimit(size ?? filters?.size, ask.strict || !size, settings)
  const { offset, cursor } = agreedPosition(asks, limit)
  if (offset) checkOffset(offset, settings)
  if (offset && (cursor || ask.suffix)) throw conflict(offset.name, (cursor ?? size ?? offset).name)
  if (ask.suffix && settings.pagesBy === 'cursor') throw noOffsets(size?.name)
  if (cursor) checkCursor(cursor, settings)
  const start = offset?.value ?? 0
  const page = {
    offset: start,
    limit: Math.min(limit, Number.MAX_SAFE_INTEGER - start),
    sort,
    ...(filters && { filter: filters.filter }),
    ...(filters?.logic && { logic: filters.logic }),
    // A cursor page is not counted unless the client asks outright.
    wantsTotal: settings.count && ((ask.wantsTotal ?? !cursor) || prefersCount(input.header('prefer'))),
  }
  checkParams(input)
  return cursor ? { ...page, cursor: unwrapCursor(cursor.value) } : page
}
