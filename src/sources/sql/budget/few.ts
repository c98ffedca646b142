// Few rows can be filtered and sorted in any way. Whether they are few is found by counting them up to a limit.

import type { Test } from '../filter/filter.ts'
import { narrow } from '../filter/narrow.ts'
import { narrowBy, narrowFew } from '../filter/narrow-to-few.ts'
import { has } from '../names.ts'
import type { Job } from '../plan/job.ts'
import { keptTotal } from '../plan/total-from.ts'
import { run } from '../read/run.ts'
import { compose } from '../statements/compose.ts'
import type { Query, Statement } from '../statements/fragments.ts'
import { knownTotalOf } from '../statements/rows.ts'
import { countWithin } from '../statements/windows.ts'
import type { Budget } from './budget.ts'
import { listsTooLong } from './refusals.ts'
import type { Route } from './route.ts'
import { queryOf, seekableIn, usedBy } from './route.ts'
import { fewIn, forWalking, spendable } from './shares.ts'

/** Some of the user's rows, which include all that pass the filter. */
interface Narrowing {
  query: Query
  rest: readonly Test[]
  /** What it costs each time to find where its rows lie. */
  toll: number
  /** What is counted to see whether its rows are few. Default: those rows. */
  sized?: Query
}

/** A route is left out if another uses all the conditions that it does. */
function byRoutes({ whole, order }: Job, routes: readonly Route[]): Narrowing[] {
  const isWider = (route: Route, other: Route): boolean =>
    usedBy(route).every((test) => usedBy(other).includes(test))
  const isRanked = order.terms.some(({ field }) => whole.engine.isRanked?.(field))
  function toNarrowing(route: Route): Narrowing {
    const sized = queryOf(whole, route)
    // The runs of a list are a UNION.
    const query = isRanked && route.list ? narrow(whole, { leading: usedBy(route), others: [] }) : sized
    return { query, sized, rest: route.rest, toll: 0 }
  }
  return routes
    .filter((route, at) => !routes.slice(0, at).some((other) => isWider(route, other)))
    .map(toNarrowing)
}

/** The user's search, and lists for an index's first column that have too many values to be a route's runs. */
function byLookUps(
  { whole }: Job,
  { request: { filter, engine }, routes, firstColumns }: Budget,
): Narrowing[] {
  const narrowedBy = (test: Test, toll: number): Narrowing => ({
    query: narrowBy(whole, [test]),
    rest: filter.filter((other) => other !== test),
    toll,
  })
  const searches = filter.filter(({ op }) => op === 'sql')
  const lists = filter.flatMap((test) => {
    if (
      test.op !== 'in' ||
      !has(firstColumns, test.field) ||
      routes.some((route) => usedBy(route).includes(test))
    )
      return []
    const values = seekableIn(test, engine)
    return values ? narrowedBy(test, 2 * values.length) : []
  })
  return [...searches.map((search) => narrowedBy(search, 0)), ...lists]
}

const MAX_LOOKS = 2

/** The items that have an entry, such as a tag. Its rows are counted for every tenant, since all of them would be read. */
function byEntries({ whole }: Job, { request: { filter } }: Budget): Narrowing[] {
  const narrowings = filter.flatMap((test): Narrowing[] => {
    if (test.op !== 'list' || !test.lookUp) return []
    const sized = { ...test.entries, ...compose(whole.engine, test.lookUp.write) }
    const rest = filter.filter((other) => other !== test)
    return [{ query: narrowBy(whole, [test]), rest, toll: 0, sized }]
  })
  return narrowings.slice(0, MAX_LOOKS)
}

/** Those that are tried. Each is counted, and the rows of one are then read twice, to sort them. */
function narrowingsOf(job: Job, budget: Budget, looks: number): Narrowing[] {
  const { routes, ordered, lists } = budget
  const most = fewIn(budget)
  let left = spendable(job, budget, 0) - 2 * most - lists
  function isAffordable({ toll }: Narrowing): boolean {
    const cost = most + 1 + lists + 2 * toll
    if (cost > left) return false
    left -= cost
    return true
  }
  const narrowing = routes.filter((route) => usedBy(route).length > 0)
  const tried = [...byLookUps(job, budget), ...byRoutes(job, narrowing)].filter(isAffordable).slice(0, looks)
  // Any narrowing of few rows is few too, so the whole query is tried only if there is none.
  return tried.length > 0 ? tried : byRoutes(job, [ordered ?? (routes[0] as Route)]).filter(isAffordable)
}

interface Looked {
  /** A job for just the few rows, if they are few. */
  few?: Job
  /** What is left of the budget. */
  left: number
}

export async function lookForFew(job: Job, budget: Budget): Promise<Looked> {
  const most = fewIn(budget)
  const ofEntries = byEntries(job, budget)
  const ofRows = narrowingsOf(job, budget, ofEntries.length > 1 ? 1 : MAX_LOOKS)
  if (ofRows.length === 0) throw listsTooLong(budget)
  const tried = [...ofEntries, ...ofRows]
  // It costs too much to test the rows' entries twice, so with those the page does the counting.
  const countsNow = budget.seeks === 0
  const looks = tried.map(({ query, rest, sized = query }) => countWithin(sized, countsNow ? rest : [], most))
  const totals = (await run(job, ...(looks as [Statement]))).map(knownTotalOf)
  const left = ofRows.reduce(
    (rows, { toll }) => rows - (most + 1 + budget.lists + toll),
    forWalking(job, budget) - budget.lists,
  )
  const at = totals.findIndex((total) => total !== undefined)
  const found = tried[at]
  if (!found) return { left }
  const query = { ...narrowFew(found.query, found.rest), terms: job.order.terms }
  if (countsNow)
    return { left, few: { ...job, query, totalFrom: keptTotal(job.needsTotal ? totals[at] : undefined) } }
  return { left, few: { ...job, query, totalFrom: { kind: job.needsTotal ? 'list' : 'count' } } }
}
