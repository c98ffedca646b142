import { PaginationError } from '../../../contract/error.ts'
import { leavesOf } from '../../../contract/tree.ts'
import type { Test } from '../filter/filter.ts'
import type { SqlOptions } from '../options.ts'

/** Each search is a query of its own in the user's index. */
const MAX_SEARCHES = 8

/** Limits the searches of a filter, where the options limit what a request may cost. */
export function checkSearches(filter: readonly Test[], { search, indexes, maxRowsRead }: SqlOptions): void {
  if (!search || !(indexes || maxRowsRead)) return
  if (leavesOf(filter).filter(({ op }) => op === 'search').length <= MAX_SEARCHES) return
  const code = maxRowsRead ? 'too_costly' : 'not_indexed'
  throw new PaginationError(code, `A search must have at most ${MAX_SEARCHES} words or terms.`)
}
