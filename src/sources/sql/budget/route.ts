// A route is the part of an index that holds the rows of a filter: the run, or runs, that some of its conditions pick.

import type { Condition } from '../../../contract/filter.ts'
import type { Sort } from '../../../contract/page.ts'
import type { Request } from '../access/access.ts'
import { columnOf, indexBoundsOf } from '../access/bounds.ts'
import type { Engine } from '../engines/engine.ts'
import type { Bind } from '../engines/spelling.ts'
import type { Test } from '../filter/filter.ts'
import { named, narrow, OWN } from '../filter/narrow.ts'
import { narrowToRuns } from '../filter/narrow-to-runs.ts'
import { toSql } from '../filter/where.ts'
import type { Index } from '../indexes.ts'
import { columnsOf } from '../indexes.ts'
import { has, same } from '../names.ts'
import type { End, Query } from '../statements/fragments.ts'

type List = Extract<Condition, { op: 'in' }>

export interface Route {
  index: Index
  /** The index's columns. The first `depth` have one value each, or a list. */
  columns: string[]
  depth: number
  fixed: Test[]
  list: List | undefined
  /** The bounds on the next column. */
  range: Partial<Record<End, Test>>
  /** The conditions that each of its rows must still be tested for. */
  rest: Test[]
}

/** What routes are looked for with. */
interface Wanted extends Request {
  /** The most values that a list may have. Each is a seek of its own. */
  maxRuns: number
}

/** A list's values, if each can be sought by itself. */
export function seekableIn({ value }: List, { spelling }: Engine): List['value'] | undefined {
  const values = [...new Set(value)]
  return typeof values[0] !== 'object' && spelling.areDistinct?.(values) !== false ? values : undefined
}

function isShortList(test: Test, { engine, maxRuns }: Wanted): test is List {
  const values = test.op === 'in' && test.value.length > 1 && seekableIn(test, engine)
  return !!values && values.length <= maxRuns
}

const dateOf = (test: Test): Date | undefined =>
  'value' in test ? [test.value].flat().find((value) => value instanceof Date) : undefined

/** Whether an index gives only a rough bound for it, so that the rows must be tested too. */
export const isLoose = (test: Test, engine: Engine): boolean => !engine.indexesDates && !!dateOf(test)

export const boundsIn = ({ range }: Route): Test[] => [...new Set(Object.values(range))]

/** A bound is among the conditions that are left only if it is a rough one. */
export const leavesOnlyDates = (route: Route): boolean =>
  route.rest.every((test) => boundsIn(route).includes(test))

export const usedBy = (route: Route): Test[] => [
  ...route.fixed,
  ...(route.list ? [route.list] : []),
  ...boundsIn(route),
]

/** Follows the index's columns for as long as the filter fixes them. */
function routeOf(index: Index, wanted: Wanted, takesList: boolean): Route[] {
  const { key, filter, engine } = wanted
  const columns = columnsOf(index, key)
  const route: Route = { index, columns, depth: 0, fixed: [], list: undefined, range: {}, rest: [] }
  const bounding = (test: Test): readonly string[] =>
    indexBoundsOf(test, { ...engine, indexesDates: true }) ?? []
  for (const name of columns) {
    const own = filter.filter((test) => same(columnOf(test), name))
    const equal = own.find((test) => bounding(test).includes('equal'))
    const list = takesList && !route.list ? own.find((test) => isShortList(test, wanted)) : undefined
    if (equal) route.fixed.push(equal)
    else if (list) route.list = list
    else {
      // `IS NOT NULL` is a lower bound too, but the least useful.
      for (const test of own.toSorted((one, other) => +(one.op === 'isNull') - +(other.op === 'isNull')))
        for (const end of bounding(test)) route.range[end as End] ??= test
      break
    }
    route.depth++
  }
  const used = usedBy(route)
  route.rest = filter.filter((test) => !used.includes(test) || isLoose(test, engine))
  const isReached = (index.where ?? []).every((name) => has(columns.slice(0, route.depth), name))
  return isReached && takesList === !!route.list ? [route] : []
}

/** One value says more than a list of them, and either says more than a bound. */
const narrowness = (route: Route): number =>
  4 * route.fixed.length + (route.list ? 3 : 0) + Object.keys(route.range).length

/** Every route for the filter, with the likely narrowest first. */
export function routesOf(indexes: readonly Index[], wanted: Wanted): Route[] {
  return indexes
    .flatMap((index) => [false, true].flatMap((takesList) => routeOf(index, wanted, takesList)))
    .sort((one, other) => narrowness(other) - narrowness(one))
}

/** A bound that is worked out from the column's first or last value, since that shows how dates are stored. */
function looseBound({ engine }: Query, fixed: readonly Test[], end: End, test: Test): Test {
  const { spelling, prefer, limit } = engine
  const name = spelling.column(columnOf(test))
  function write(bind: Bind): string {
    const bound = spelling.looseBound?.(name, end, dateOf(test) as Date, bind)
    const tests = [...fixed.map((one) => prefer(toSql(one, spelling, bind))), `${name} IS NOT NULL`].join(
      ' AND ',
    )
    const [operator, direction] = end === 'lower' ? ['>=', 'ASC'] : ['<=', 'DESC']
    return `${name} ${operator} (SELECT ${bound} FROM ${OWN} AS paged WHERE ${tests} ORDER BY ${name} ${direction} ${limit(1)})`
  }
  return { op: 'sql', field: '', write, bound: { field: columnOf(test), end } }
}

/** The route's rows. They are in the index's order, unless `terms` is another that it has. */
export function queryOf(own: Query, route: Route, terms?: readonly Sort[]): Query {
  const { columns, depth, fixed, list } = route
  const ends = Object.entries(route.range) as [End, Test][]
  const rangeFor = (run: readonly Test[]): Test[] => [
    ...new Set(
      ends.map(([end, test]) => (isLoose(test, own.engine) ? looseBound(own, run, end, test) : test)),
    ),
  ]
  const { query, runs } = list
    ? narrowToRuns(named(own), list, fixed, rangeFor)
    : { query: narrow(named(own), { leading: [...fixed, ...rangeFor(fixed)], others: [] }) }
  const nullFields = fixed.filter(({ op }) => op === 'isNull').map(columnOf)
  return {
    ...query,
    terms: terms ?? columns.slice(depth).map((field): Sort => ({ field, direction: 'asc' })),
    reach: { kind: ends.length > 0 ? 'range' : 'index', nullFields, runs },
  }
}
