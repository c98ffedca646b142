// Whether an index has the rows of a request, in its order.
//
// An index on (planet, name, id) holds its rows in that order. Equalities on its first columns pick one run of
// it, a range on the next column shortens the run, and the remaining columns are the run's order. Any other
// condition, or any other order, would make the database read rows that are not on the page.

import type { Sort } from '../../../contract/page.ts'
import { nullsOf } from '../../keyset/order.ts'
import type { Index } from '../indexes.ts'
import { columnsOf } from '../indexes.ts'
import { has, same } from '../names.ts'
import type { Access, Request } from './access.ts'
import type { Bounds } from './bounds.ts'

/** The order of the index's rows that are within the bounds, if they are one run. */
function orderWithin(index: Index, key: readonly string[], bounds: Bounds): string[] | undefined {
  const { where = [] } = index
  const columns = columnsOf(index, key)
  const { fixed, ranged } = bounds
  const order = columns.slice(fixed.length)
  const isRun =
    where.every((name) => has(fixed, name)) &&
    fixed.every((name) => has(columns.slice(0, fixed.length), name)) &&
    same(order[0] ?? '', ranged ?? order[0] ?? '')
  return isRun ? order : undefined
}

/** The terms that have a say: none that is fixed, and none after the key. */
function openTerms({ sort, key }: Request, { fixed }: Bounds): Sort[] {
  const open = sort.filter(({ field }) => !has(fixed, field))
  const isKeyed = (count: number): boolean =>
    key.every((name) => has([...fixed, ...open.slice(0, count).map(({ field }) => field)], name))
  return open.filter((_, at) => !isKeyed(at))
}

/** Of the indexes that serve the request, it takes the one with the shortest order. */
export function byIndex(indexes: readonly Index[], request: Request, bounds: Bounds): Access | undefined {
  const { filter, engine } = request
  const terms = openTerms(request, bounds)
  const direction = (terms[0] ?? request.sort[0])?.direction ?? 'asc'
  // SQLite reads an index's NULLs last, or first, only for its first open column.
  const nullsFit = (term: Sort, at: number): boolean =>
    nullsOf(term, engine) === nullsOf({ ...term, nulls: undefined }, engine) ||
    (at === 0 && (engine.seeksNullsApart || !!bounds.ranged))
  const fits = (order: readonly string[]): boolean =>
    !order.some((field) => engine.isRanked?.(field)) &&
    terms.every(
      (term, at) => same(term.field, order[at] ?? '') && term.direction === direction && nullsFit(term, at),
    )
  const orders = indexes.map((index) => orderWithin(index, request.key, bounds))
  const [order] = orders
    .flatMap((one) => (one && fits(one) ? [one] : []))
    .sort((one, other) => one.length - other.length)
  const key = request.key.filter((name) => !has(bounds.fixed, name))
  // If the whole key is fixed here, it is fixed to NULL, and those rows have no order.
  if (!order || key.length === 0) return undefined
  const sort = order.map((field, at): Sort => ({ field, direction, ...terms[at] }))
  if (bounds.ranged && sort[0]) sort[0] = { ...sort[0], nulls: undefined }
  return { sort, key, leading: filter, reach: { kind: bounds.ranged ? 'range' : 'index' } }
}
