import { noCursors } from '../contract/error.ts'
import type { Page, Sort } from '../contract/page.ts'
import { fieldOf, isMissing } from './field.ts'
import { matcher } from './matcher.ts'

/** Missing values go to one end, and each type stays by itself, so that the order is total whatever the data. */
function compareBy({ direction, nulls }: Sort, a: unknown, b: unknown): number {
  const sign = direction === 'asc' ? 1 : -1
  const missing = Number(isMissing(b)) - Number(isMissing(a))
  if (missing) return nulls ? missing * (nulls === 'first' ? 1 : -1) : missing * sign
  const types = Number(typeof a === 'string') - Number(typeof b === 'string')
  return sign * (types || Number((a as number) > (b as number)) - Number((a as number) < (b as number)))
}

function compare(one: unknown, other: unknown, sort: readonly Sort[]): number {
  for (const term of sort) {
    const order = compareBy(term, fieldOf(one, term.field), fieldOf(other, term.field))
    if (order) return order
  }
  return 0
}

/** Filters and pages an array. With a `page.sort` it sorts a copy, in which ties keep their order. */
export function fromArray<Item>(array: readonly Item[], page: Page): { items: Item[]; total: number } {
  if (page.cursor) throw noCursors(page.cursor)
  const all = page.filter?.length ? array.filter(matcher(page.filter)) : array
  const sorted = page.sort.length > 0 ? [...all].sort((a, b) => compare(a, b, page.sort)) : all
  return { items: sorted.slice(page.offset, page.offset + page.limit), total: all.length }
}
