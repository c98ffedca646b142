// `maxRowsRead`: what can be known of a request before any row is read. The order is settled here, and not by the
// way that the page is found, so a cursor outlives a table's growing from few rows to many.

import { demand } from '../../../contract/demand.ts'
import type { Page } from '../../../contract/page.ts'
import { leavesOf } from '../../../contract/tree.ts'
import { resolveOrder } from '../../keyset/order.ts'
import type { Request } from '../access/access.ts'
import { toRequest } from '../access/access.ts'
import { fewRows } from '../access/few-rows.ts'
import type { Engine } from '../engines/engine.ts'
import type { Test } from '../filter/filter.ts'
import { seeksFor } from '../filter/lists.ts'
import { narrowToFew } from '../filter/narrow-to-few.ts'
import type { Index } from '../indexes.ts'
import { columnsOf } from '../indexes.ts'
import type { SqlOptions } from '../options.ts'
import type { Reading } from '../plan/job.ts'
import type { Query } from '../statements/fragments.ts'
import type { Budget } from './budget.ts'
import { BY_KEY, chooseOrder } from './choose-order.ts'
import { queryOf, routesOf } from './route.ts'
import { allowance, maxRunsIn, ROWS_FOR_A_SEEK } from './shares.ts'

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

/** The budget before a route is chosen for the page's order. */
function toBudget(request: Request, options: SqlOptions): Budget {
  const { maxRowsRead: rows = 0, shortPages = false, indexes = [], related = {} } = options
  // A list's own index is taken for granted, and has no order for the items.
  const isOfList = (index: Index): boolean =>
    columnsOf(index, []).some((name) => Object.hasOwn(related, name))
  const entries = indexes.filter((index) => !isOfList(index)).map(withOpenWhere)
  return {
    rows,
    shortPages,
    request,
    routes: routesOf([...entries, BY_KEY], { ...request, maxRuns: maxRunsIn(rows) }),
    ordered: undefined,
    firstColumns: entries.flatMap(({ where = [], orderBy = [] }) =>
      where.length > 0 ? [] : orderBy.slice(0, 1),
    ),
    lists: costOfLists(request.filter, request.engine),
    seeks: seeksFor(request.filter),
  }
}

/** The order and the filtered query: by a list of keys, or by a route that has the order, or else unfiltered. */
export function underBudget(tests: readonly Test[], own: Query, page: Page, options: SqlOptions): Reading {
  const request = toRequest(tests, page, own.engine, options)
  const plain = resolveOrder(request.sort, request.key, own.engine)
  const whole = { ...own, terms: plain.terms }
  const budget = toBudget(request, options)

  const keys = listOfKeys(request, allowance(budget.rows, page))
  if (keys) {
    const filter = { leading: keys, others: tests.filter((test) => !keys.includes(test)) }
    return { order: plain, filter, query: narrowToFew(whole, filter), budget }
  }
  const choice = chooseOrder(budget.routes, request, page.sort.length === 0)
  if (!choice) return { order: plain, filter: { leading: [], others: tests }, query: whole, budget }
  const [ordered, access] = choice
  const order = resolveOrder(access.sort, access.key, own.engine)
  return {
    order,
    filter: { leading: tests.filter((test) => !ordered.rest.includes(test)), others: ordered.rest },
    query: queryOf(own, ordered, order.terms),
    budget: { ...budget, ordered },
  }
}
