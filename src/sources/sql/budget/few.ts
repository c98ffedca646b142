// Few rows can be filtered and sorted in any way. Whether they are few is found by counting them up to a limit.

import { narrowBy, narrowFew } from '../filter/narrow.ts'
import type { Test } from '../filter/where.ts'
import type { Job } from '../plan/job.ts'
import { run } from '../plan/job.ts'
import type { Query, Statement } from '../statements/fragments.ts'
import { knownTotalOf } from '../statements/rows.ts'
import { countWithin } from '../statements/windows.ts'
import type { Budget } from './budget.ts'
import { listsTooLong } from './refusals.ts'
import type { Route } from './route.ts'
import { queryOf, usedBy } from './route.ts'
import { fewIn, spendable } from './shares.ts'

/** Some of the user's rows, which include all that pass the filter. */
interface Narrowing {
  query: Query
  rest: readonly Test[]
}

/** The user's search comes first. A route is left out if another uses all the conditions that it does. */
function narrowingsOf(job: Job, { request: { filter }, routes, ordered }: Budget): Narrowing[] {
  const searches = filter.filter(({ op }) => op === 'sql').slice(0, 1)
  const isWider = (route: Route, other: Route): boolean =>
    usedBy(route).every((test) => usedBy(other).includes(test))
  // Any narrowing of few rows is few too, so the whole query is tried only if there is none.
  const narrowing = routes.filter((route) => usedBy(route).length > 0)
  const whole = searches.length + narrowing.length > 0 ? [] : [ordered ?? (routes[0] as Route)]
  const useful = narrowing.filter(
    (route, at) => !narrowing.slice(0, at).some((other) => isWider(route, other)),
  )
  return [
    ...searches.map((search) => ({
      query: narrowBy(job.whole, [search]),
      rest: filter.filter((test) => test !== search),
    })),
    ...[...useful, ...whole].map((route) => ({ query: queryOf(job.whole, route), rest: route.rest })),
  ]
}

/** A job for just the few rows, and how many of them pass. */
export interface Few {
  job: Job
  total: number | undefined
}

interface Looked {
  few?: Few
  /** What is left of the budget. */
  left: number
}

export async function lookForFew(job: Job, budget: Budget): Promise<Looked> {
  const [most, room] = [fewIn(budget), spendable(job, budget, 0)]
  const look = most + 1 + budget.lists
  // Sorting the rows then reads each of them twice.
  const tried = narrowingsOf(job, budget).slice(
    0,
    Math.max(0, Math.floor((room - 2 * most - budget.lists) / look)),
  )
  const [first, ...more] = tried.map(({ query, rest }): Statement => countWithin(query, rest, most))
  if (!first) throw listsTooLong(budget)
  const totals = (await run(job, first, ...more)).map(knownTotalOf)
  const left = spendable(job, budget) - tried.length * look - budget.lists
  const at = totals.findIndex((total) => total !== undefined)
  const found = tried[at]
  if (!found) return { left }
  const query = { ...narrowFew(found.query, found.rest), terms: job.order.terms }
  const total = job.counts ? totals[at] : undefined
  return { left, few: { job: { ...job, query, kept: async () => total, exact: false }, total } }
}
