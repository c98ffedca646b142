// `maxRowsRead`: what can be known of a request before any row is read. The order is settled here, and not by the
// way that the page is found, so a cursor outlives a table's growing from few rows to many.

import { demand } from '../../../contract/demand.ts'
import type { Page, Sort } from '../../../contract/page.ts'
import { leavesOf } from '../../../contract/tree.ts'
import { keyColumns, resolveOrder, sortFor } from '../../keyset/order.ts'
import { has } from '../access/bounds.ts'
import type { Access, Request } from '../access/choose-access.ts'
import { byIndex, columnsOf, fewRows } from '../access/choose-access.ts'
import type { Engine } from '../engines/engine.ts'
import { seeksFor } from '../filter/lists.ts'
import { narrowBy, narrowFew } from '../filter/narrow.ts'
import type { Test } from '../filter/where.ts'
import type { Index } from '../indexes.ts'
import type { SqlOptions } from '../options.ts'
import type { Reading } from '../plan/job.ts'
import type { Query } from '../statements/fragments.ts'
import type { Route } from './route.ts'
import { queryOf, routesOf, usedBy } from './route.ts'
import { allowance, maxRunsIn, ROWS_FOR_A_SEEK } from './shares.ts'

/** How the route gives a sort, if it does. With no sort, that is its own order. */
export function accessBy(route: Route, request: Request): Access | undefined {
  const { index, columns, depth, list, range } = route
  // Runs are merged by the columns that they share, so a list's own column cannot be one of the order's.
  if (list && has([...request.sort.map(({ field }) => field), ...request.key], list.field)) return undefined
  const ranged = Object.keys(range).length > 0 ? columns[depth] : undefined
  return byIndex([index], request, { fixed: columns.slice(0, depth), ranged })
}

type Choice = [route: Route, access: Access]

/** Of the routes that give the sort, one that leaves the fewest conditions to test, and then the shortest. */
function bestFor(routes: readonly Route[], request: Request): Choice | undefined {
  const choices = routes.flatMap((route): Choice[] => {
    const access = accessBy(route, request)
    return access ? [[route, access]] : []
  })
  const left = ([route]: Choice): number => request.filter.length - usedBy(route).length
  return choices.sort((one, other) => left(one) - left(other) || one[1].sort.length - other[1].sort.length)[0]
}

/** A client that names no sort takes the order of a declared entry that serves its filter, if the default is not served. */
function chooseOrder(routes: readonly Route[], request: Request, isDefault: boolean): Choice | undefined {
  const asked = bestFor(routes, request)
  if (!isDefault || asked?.[0].rest.length === 0 || request.filter.length === 0) return asked
  const serving = routes.filter(({ index, rest }) => index !== BY_KEY && rest.length === 0)
  return bestFor(serving, { ...request, sort: [] }) ?? asked
}

/** The entry that every table has. */
const BY_KEY = {}

/** An index that starts with one column is in that column's order too. With several, their order is not declared. */
function withOpenWhere(index: Index): Index {
  const { where = [], orderBy = [] } = index
  const minus = orderBy.find((name) => name.startsWith('-'))
  demand(!minus, "an index's orderBy", 'column names, all in one direction', minus)
  return where.length === 1 ? { orderBy: [...where, ...orderBy] } : index
}

function costOfLists(filter: readonly Test[], { spelling }: Engine): number {
  const lists = leavesOf(filter).filter(({ op }) => op === 'in' || op === 'ne')
  return lists.reduce(
    (sum, test) => sum + ('value' in test ? (spelling.costOf?.([test.value].flat()) ?? 0) : 0),
    0,
  )
}

/** A key is read from its list, found twice, and sorted. */
const ROWS_FOR_A_KEY = 4

/** The conditions that name the rows by their keys, if the budget has room for them all. */
function listOfKeys(request: Request, room: number): Test[] | undefined {
  const keys = fewRows(request)?.filter(({ op }) => op !== 'sql')
  const count = Math.max(0, ...(keys ?? []).map((test) => (test.op === 'in' ? test.value.length : 1)))
  const others = request.filter.filter((test) => !keys?.includes(test))
  const forEach = Math.max(ROWS_FOR_A_KEY, ROWS_FOR_A_SEEK * seeksFor(others))
  return keys?.length && count * forEach + costOfLists(others, request.engine) <= room ? keys : undefined
}

export function underBudget(filter: readonly Test[], own: Query, page: Page, options: SqlOptions): Reading {
  const { engine } = own
  const { maxRowsRead: rows = 0, shortPages = false, indexes = [], orderBy = [], related = {} } = options
  const key = keyColumns(options.key)
  const sort: readonly Sort[] = sortFor(page, orderBy)
  const plain = resolveOrder(sort, key, engine)
  const request = { filter, sort, key, engine }
  // A list's own index is taken for granted, and has no order for the items.
  const isOfList = (index: Index): boolean =>
    columnsOf(index, []).some((name) => Object.hasOwn(related, name))
  const entries = indexes.filter((index) => !isOfList(index)).map(withOpenWhere)
  const firstColumns = entries.flatMap(({ where = [], orderBy = [] }) =>
    where.length > 0 ? [] : orderBy.slice(0, 1),
  )
  const routes = routesOf([...entries, BY_KEY], { ...request, maxRuns: maxRunsIn(rows) })
  const budget = {
    rows,
    shortPages,
    request,
    routes,
    firstColumns,
    ordered: undefined,
    lists: costOfLists(filter, engine),
    seeks: seeksFor(filter),
  }

  const keys = listOfKeys(request, allowance(rows, page))
  if (keys) {
    const others = filter.filter((test) => !keys.includes(test))
    const query = narrowFew(narrowBy({ ...own, terms: plain.terms }, keys), others)
    return { order: plain, filter: { leading: keys, others }, query, budget }
  }
  const [ordered, access] = chooseOrder(routes, request, page.sort.length === 0) ?? []
  if (!ordered || !access)
    return {
      order: plain,
      filter: { leading: [], others: filter },
      query: { ...own, terms: plain.terms },
      budget,
    }
  const order = resolveOrder(access.sort, access.key, engine)
  const leading = filter.filter((test) => !ordered.rest.includes(test))
  return {
    order,
    filter: { leading, others: ordered.rest },
    query: queryOf(own, ordered, order.terms),
    budget: { ...budget, ordered },
  }
}
