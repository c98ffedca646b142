// The `indexes` option: which requests a declared index serves, so that all others can be refused unread.
//
// An index on (planet, name, id) holds its rows in that order. Equalities on its first columns pick one run of
// it, a range on the next column shortens the run, and the remaining columns are the run's order. Any other
// condition, or any other order, would make the database read rows that are not on the page.

import { demand } from '../../../contract/demand.ts'
import { PaginationError } from '../../../contract/error.ts'
import type { Sort } from '../../../contract/page.ts'
import { keyColumns, nullsOf } from '../../keyset/order.ts'
import type { Engine } from '../engines/engine.ts'
import type { Test } from '../filter/where.ts'
import type { Index } from '../indexes.ts'
import { type Bounds, columnOf, has, indexBoundsOf, same, toBounds } from './bounds.ts'

/** How a request is read. */
export interface Access {
  sort: readonly Sort[]
  key: readonly string[]
  /** The conditions that the database must find its rows by. */
  leading: readonly Test[]
  /** Those leave few enough rows to filter and sort them in any way. */
  isFew?: true
  /** The first sort column has a range. */
  hasRange?: boolean
}

export interface Request {
  filter: readonly Test[]
  sort: readonly Sort[]
  key: readonly string[]
  engine: Engine
}

/** Each search is a query of its own in the user's index. */
const MAX_SEARCHES = 8

export const columnsOf = ({ where = [], orderBy = [] }: Index, key: readonly string[]): string[] =>
  [...where, ...orderBy, ...key].filter((name, at, all) => !has(all.slice(0, at), name))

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
  return { sort, key, leading: filter, hasRange: !!bounds.ranged }
}

/** The conditions that leave only a few rows: values for the whole key, or searches in the user's own index. */
export function fewRows({ filter, key, engine }: Request): Test[] | undefined {
  const isList = (test: Test): boolean =>
    test.op === 'in' && !test.value.some((value) => typeof value === 'object')
  const byKey = key.map((name) =>
    filter.find(
      (test) =>
        same(columnOf(test), name) &&
        test.op !== 'isNull' &&
        (isList(test) || indexBoundsOf(test, engine)?.includes('equal')),
    ),
  )
  const lists = byKey.filter((test) => test?.op === 'in' && test.value.length > 1)
  if (byKey.every((test) => test !== undefined) && lists.length <= 1) return byKey
  const empty = filter.filter((test) => test.op === 'in' && test.value.length === 0)
  const found = [...empty, ...filter.filter(({ op }) => op === 'sql')]
  return found.length > 0 ? found : undefined
}

function describe({ where = [], orderBy = [] }: Index, key: readonly string[]): string {
  const order = orderBy.length > 0 ? orderBy : key.filter((name) => !has(where, name))
  return `${where.length > 0 ? `one value of ${where.join(' and ')}, ` : ''}sorted by ${order.join(',')}`
}

export function checkSearches(count: number, code: string): void {
  if (count > MAX_SEARCHES)
    throw new PaginationError(code, `A search must have at most ${MAX_SEARCHES} words or terms.`)
}

export interface Declared {
  indexes: readonly Index[]
  key: string | readonly string[]
  orderBy?: readonly Sort[] | undefined
  search?: unknown
}

/** Throws a 400 unless an index serves the request. Without a sort, it takes any order that serves the filter. */
export function chooseAccess(
  filter: readonly Test[],
  sort: readonly Sort[],
  engine: Engine,
  declared: Declared,
): Access {
  const { indexes, orderBy = [] } = declared
  const key = keyColumns(declared.key)
  const request = { filter, sort: sort.length > 0 ? sort : orderBy, key, engine }
  const few = fewRows(request)
  if (few) return { sort: request.sort, key, leading: few, isFew: true }

  const bounds = toBounds(filter, engine)
  const asked = bounds && byIndex(indexes, request, bounds)
  demand(asked || sort.length + filter.length > 0, 'indexes', 'able to serve the order of orderBy', orderBy)
  const access =
    asked ?? (bounds && sort.length === 0 ? byIndex(indexes, { ...request, sort }, bounds) : undefined)
  if (access) return access
  throw new PaginationError(
    'not_indexed',
    `No index serves this filter and sort. Ask for rows ${indexes.map((index) => describe(index, key)).join('; or ')}. ` +
      'A sort can be reversed as a whole, and its first field can have one range. ' +
      `Any filter and sort can go with a list of ${key.join(' and ')}${declared.search ? ', or with a search' : ''}.`,
  )
}
