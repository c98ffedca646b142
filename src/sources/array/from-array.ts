import { noCursors } from '../../contract/error.ts'
import type { Page } from '../../contract/page.ts'
import { matcher } from './matcher.ts'
import { sortedSlice } from './sorted-slice.ts'

/**
 * Filters, sorts and pages an array, which it leaves as it is. Ties keep their order. It pages by offset, and refuses
 * a cursor. A field can be a path, such as `author.name`.
 *
 * @example
 * const { items, total } = fromArray(posts, page)
 */
export function fromArray<Item>(array: readonly Item[], page: Page): { items: Item[]; total: number } {
  const { cursor, filter = [], logic = [], numbers, offset, limit } = page
  if (cursor) throw noCursors(cursor)
  const tests = [...filter, ...logic]
  const all = tests.length > 0 ? array.filter(matcher(tests)) : array
  const sort = page.sort.map((term) => ({ ...term, isNumber: numbers?.includes(term.field) }))
  const items =
    sort.length > 0 ? sortedSlice(all, sort, offset, offset + limit) : all.slice(offset, offset + limit)
  return { items, total: all.length }
}
