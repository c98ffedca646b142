import { demand, demandBooleans, demandNoOthers, demandType } from '../../contract/demand.ts'
import { invalidFilter } from '../../contract/filter.ts'
import type { Page, PageResult, Sort } from '../../contract/page.ts'
import { readTotal } from '../../contract/read-total.ts'
import { valueAt } from '../field.ts'
import { refuseLists } from '../filter/refuse-lists.ts'
import { LAST, readLandmark } from '../keyset/landmark.ts'
import type { Order } from '../keyset/order.ts'
import { keyColumns, resolveOrder, reverse, sortFor } from '../keyset/order.ts'
import { type Slice, sliceAtEnd, sliceAtOffset } from '../keyset/slice.ts'
import { toResult } from '../keyset/to-result.ts'
import type { Value } from '../keyset/value.ts'
import { atCursor } from './at-cursor.ts'
import { atLandmark } from './at-landmark.ts'
import { demandNulls } from './demand-applied.ts'
import { fill } from './fill.ts'
import type { Known, Rows, StoreOptions, StoreQuery } from './store.ts'
import { areSame, toValue } from './values.ts'

/** The terms after the key have no say, so the last term is one of the key's. */
export function orderFor(
  page: Page,
  { key, orderBy }: Pick<StoreOptions<unknown>, 'key' | 'orderBy'>,
): Order {
  const order = resolveOrder(sortFor(page, orderBy), key)
  return { ...order, terms: order.terms.slice(0, order.terms.indexOf(order.key.at(-1) as Sort) + 1) }
}

function valuesOf(item: unknown, { terms, key }: Order): Value[] {
  return terms.map((term) => {
    const value = valueAt(item, term.field)
    const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value)
    const rule = 'in every item, and not a number beyond 2^53'
    if (key.includes(term)) demand(value != null && !isRounded, `the key ${term.field}`, rule, value)
    return toValue(term.field, value)
  })
}

function toRows<Item>(page: Page, options: StoreOptions<Item>, order: Order, known: Known): Rows<Item> {
  const { filter = [], logic = [] } = page
  async function find(query: StoreQuery): Promise<Item[]> {
    const items = await options.find(query)
    const isPage = Array.isArray(items) && items.length <= query.limit
    demand(
      isPage,
      "find's result",
      `an array of at most limit (${query.limit}) items`,
      items?.length ?? items,
    )
    return [...items]
  }
  const keyOf = (item: Item): Value[] => order.key.map(({ field }) => toValue(field, valueAt(item, field)))
  const isSameRow = (one: Item | undefined, other: Item | undefined): boolean =>
    one !== undefined && other !== undefined && areSame(keyOf(one), keyOf(other))
  const findAll = known.fillsPages ? find : (query: StoreQuery) => fill({ find, isSameRow }, query)
  return {
    ...known,
    source: 'store',
    order,
    isSameRow,
    valuesOf: (item: Item): Value[] => valuesOf(item, order),
    areTied: (one: Item, other: Item): boolean =>
      order.key.every(({ field }) => `${valueAt(one, field)}` === `${valueAt(other, field)}`) &&
      areSame(valuesOf(one, order), valuesOf(other, order)),
    async find(where, orderBy, limit, offset = 0) {
      const items = await findAll({ where: [...filter, ...where], logic, orderBy, offset, limit })
      demandNulls(where, items)
      return items
    },
    first: async (term: Sort): Promise<Item | undefined> =>
      (await find({ where: [], logic: [], orderBy: [term], offset: 0, limit: 1 }))[0],
  }
}

async function findSlice<Item>(store: Rows<Item>, page: Page, key: readonly string[]): Promise<Slice<Item>> {
  const { suffix, cursor, offset, limit } = page
  const { terms } = store.order
  if (suffix && page.wantsTotal) return sliceAtEnd(suffix, await store.find([], reverse(terms), suffix + 1))
  if (limit === 0) return { rows: [], before: false, after: false }
  const landmark = readLandmark(cursor, key.length)
  if (landmark?.kind === LAST) return sliceAtEnd(limit, await store.find([], reverse(terms), limit + 1))
  if (landmark) return atLandmark(store, landmark, key, limit)
  if (cursor) return atCursor(store, cursor, limit)
  return sliceAtOffset(page, await store.find([], terms, limit + 1, offset))
}

/** `fromStore`, for a caller that knows more of its store. */
export async function pageStore<Item>(
  page: Page,
  options: StoreOptions<Item>,
  known: Known,
): Promise<PageResult<Item>> {
  const { key: _key, orderBy: _orderBy, find, count, logic = false, lists = false, ...others } = options
  demandNoOthers('the store options', others)
  demandType('find', find, 'function')
  if (count !== undefined) demandType('count', count, 'function')
  demandBooleans({ logic, lists })
  if (!lists) refuseLists(page, 'lists')
  if (page.logic?.length && !logic)
    throw invalidFilter('This collection cannot be filtered with "or" or "not".')

  const store = toRows(page, options, orderFor(page, options), known)
  const slice = await findSlice(store, page, keyColumns(options.key))
  const counts = slice.total === undefined && page.wantsTotal && count
  const total = counts
    ? readTotal("count's result", await count(page.filter ?? [], page.logic ?? []))
    : slice.total
  return toResult(page, { ...slice, total }, store, (items) => items)
}

/**
 * Pages any store that can filter and sort, with offsets, totals and keyset cursors. `find` must apply all of its
 * query. A cursor arrives as conditions with `eq`, `lt`, `lte`, `gt`, `gte` and `isNull`. A full page takes one call,
 * or usually two among many ties. At the edge of a run of ties or NULLs it takes several for each field of the order.
 *
 * @example
 * await fromStore(page, {
 *   key: 'id',
 *   find: ({ where, orderBy, offset, limit }) =>
 *     fromArray(posts, { filter: where, sort: orderBy, offset, limit, wantsTotal: false }).items,
 * })
 */
export function fromStore<Item>(page: Page, options: StoreOptions<Item>): Promise<PageResult<Item>> {
  return pageStore(page, options, {})
}
