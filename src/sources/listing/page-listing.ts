import { PaginationError } from '../../contract/error.ts'
import { noFilters } from '../../contract/filter.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { fromUtf8, invalidCursor, openCursor, sealCursor, utf8 } from '../cursor.ts'
import { isCursorToBlame } from '../is-cursor-to-blame.ts'

/** One call of a store's `list`. Its cursor is absent once the listing is complete. */
export type List<Entry> = (
  limit: number,
  cursor: string | undefined,
) => Promise<{ entries: Entry[]; cursor: string | undefined }>

const MAX_PER_CALL = 1000
const MAX_CALLS = 20
const MAX_SKIP = 10_000

const tooDeep = (): PaginationError =>
  new PaginationError(
    'offset_too_large',
    `The offset is too deep: this listing skips at most ${MAX_SKIP} keys. Follow the next links instead.`,
  )

/** The call that takes the client's cursor, which can hold anything. */
async function listFrom<Entry>(list: List<Entry>, limit: number, cursor: string): ReturnType<List<Entry>> {
  try {
    return await list(limit, cursor)
  } catch (error) {
    const isNamed = /cursor|continuation/i.test(`${error}`)
    const isRefused =
      isNamed ||
      (await isCursorToBlame(
        () => list(1, cursor),
        () => list(1, undefined),
      ))
    throw isRefused ? invalidCursor() : error
  }
}

/** Pages a store that can only list forwards, in batches that may come short or empty. */
export async function pageListing<Entry>(
  list: List<Entry>,
  scope: string,
  page: Page,
): Promise<PageResult<Entry>> {
  if (page.filter?.length || page.logic?.length) throw noFilters()
  if (page.offset > MAX_SKIP) throw tooDeep()
  let cursor = page.cursor ? fromUtf8(openCursor(scope, page.cursor)) : undefined
  const countsOnly = page.limit === 0
  if (countsOnly && !page.wantsTotal) return { items: [] }

  const skip = countsOnly ? MAX_SKIP : page.offset
  const items: Entry[] = []
  let seen = 0
  let calls = 0
  do {
    // Never more than is needed: the store's cursor points after the whole batch.
    const limit = Math.min(skip + page.limit - seen, MAX_PER_CALL)
    const batch = await (cursor && calls === 0 ? listFrom(list, limit, cursor) : list(limit, cursor))
    items.push(...batch.entries.slice(Math.max(0, skip - seen)))
    seen += batch.entries.length
    cursor = batch.cursor
  } while (cursor && seen < skip + page.limit && ++calls < MAX_CALLS)

  if (!cursor) return { items, hasMore: false, total: page.cursor ? undefined : seen }
  if (countsOnly) return { items }
  if (seen < skip) throw tooDeep()
  return { items, next: sealCursor(scope, utf8(cursor)) }
}
