import { agree } from '../../contract/agree.ts'
import type { Ask, Given } from '../../contract/dialect.ts'
import { conflict } from '../../contract/error.ts'
import { noFilters } from '../../contract/filter.ts'
import type { Page } from '../../contract/page.ts'
import { unwrapCursor } from '../../http/cursor.ts'
import { prefersCount } from '../../http/prefer.ts'
import type { Filtered } from '../options.ts'
import type { Settings } from '../settings.ts'
import { checkParams } from './check-params.ts'
import type { Choice } from './choose-dialect.ts'
import { chooseSort } from './choose-sort.ts'
import type { RequestInput } from './input.ts'
import { boundLimit, checkCursor, checkOffset, noOffsets } from './limits.ts'

/** Turns what the client asks for into a page that is safe to give to a handler. */
export function toPage(choice: Choice, input: RequestInput): Page {
  if ('error' in choice) throw choice.error
  const { ask, asks, dialect } = choice
  const { settings } = input
  const size = sizeOf(choice, input)
  const sort = chooseSort(ask, input)
  const filtered = filterOf(ask, input)
  // A size that the filter implies was not asked for, so the client would not notice a cut page.
  const limit = boundLimit(size ?? filtered?.size, ask.strict || !size, settings)
  const position = agreedPosition(asks, limit)
  checkPosition(position, ask, size, settings)
  checkParams(input, filtered?.params, dialect)

  const { cursor } = position
  const offset = position.offset?.value ?? 0
  const page: { -readonly [Field in keyof Page]: Page[Field] } = {
    offset,
    limit: Math.min(limit, Number.MAX_SAFE_INTEGER - offset),
    sort,
    wantsTotal: settings.count && wantsTotal(ask, position, input),
  }
  if (filtered) page.filter = filtered.filter
  if (filtered?.logic) page.logic = filtered.logic
  if (filtered?.lists) page.lists = filtered.lists
  if (filtered?.numbers && sort.length > 0) page.numbers = filtered.numbers
  if (cursor) page.cursor = unwrapCursor(cursor.value)
  else if (!offset && (position.offset || ask.strict || ask.filter || settings.pagesBy === 'offset'))
    page.startsCounting = true
  return page
}

/** The size that any dialect found in the request, else one that a header adds. */
function sizeOf({ ask, asks }: Choice, input: RequestInput): Given<number> | undefined {
  let size = ask.limit
  for (const other of asks) size ??= other.limit
  for (const dialect of input.settings.dialects) size ??= dialect.readLimit?.(input)
  return size
}

function filterOf(ask: Ask, input: RequestInput): Filtered | undefined {
  const { filters } = input.settings
  // The client would take the rows for filtered ones.
  if (!filters && ask.filter?.length) throw noFilters()
  return filters?.read(input, ask.filter)
}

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

function checkPosition(
  { offset, cursor }: Position,
  { suffix }: Ask,
  size: Given<number> | undefined,
  settings: Settings,
): void {
  if (offset) checkOffset(offset, settings)
  if (offset && (cursor || suffix)) throw conflict(offset.name, (cursor ?? size ?? offset).name)
  if (suffix && settings.pagesBy === 'cursor') throw noOffsets(size?.name)
  if (cursor) checkCursor(cursor, settings)
}

/** A cursor page is not counted unless the client asks outright. */
function wantsTotal(ask: Ask, { cursor }: Position, input: RequestInput): boolean {
  return (ask.wantsTotal ?? !cursor) || prefersCount(input.header('prefer'))
}
