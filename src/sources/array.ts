import { noCursors } from '../contract/error.ts'
import type { Page, Sort } from '../contract/page.ts'

/** Missing values come first, then each type by itself, so that the order is total whatever the data. */
function rank(value: unknown): number {
  if (value == null || Number.isNaN(value)) return 0
  return typeof value === 'string' ? 2 : 1
}

function compare(one: unknown, other: unknown, sort: readonly Sort[]): number {
  for (const { field, direction } of sort) {
    const a = (one as Record<string, number> | undefined)?.[field] as number
    const b = (other as Record<string, number> | undefined)?.[field] as number
    const order = rank(a) - rank(b) || (a < b ? -1 : a > b ? 1 : 0)
    if (order) return direction === 'asc' ? order : -order
  }
  return 0
}

/** Pages an array. With a `page.sort` it sorts a copy, in which ties keep their order. */
export function fromArray<Item>(array: readonly Item[], page: Page): { items: Item[]; total: number } {
  if (page.cursor) throw noCursors(page.cursor)
  const sorted = page.sort.length > 0 ? [...array].sort((a, b) => compare(a, b, page.sort)) : array
  return { items: sorted.slice(page.offset, page.offset + page.limit), total: array.length }
}
