// How a budget is shared out.

import type { Page } from '../../../contract/page.ts'
import type { Job } from '../plan/job.ts'
import type { Budget } from './budget.ts'
import type { Route } from './route.ts'
import { boundsIn, isLoose } from './route.ts'

const sizeOf = ({ limit, suffix = 0 }: Page): number => Math.max(limit, suffix) + 1

/** All that a request may read of each table. */
export const allowance = (rows: number, page: Page): number => rows + 4 * sizeOf(page)

/** Half of a related table's share goes to testing rows, and half to seeing whether an entry is rare. */
export const ROWS_FOR_A_SEEK = 2

/** This many rows count as few. */
export const fewIn = ({ rows, seeks }: Budget): number =>
  Math.floor(rows / Math.max(4, ROWS_FOR_A_SEEK * seeks))

/** Finding a place in a run of an index takes a row here and there: for a cursor, a bound, or an arm that is empty. */
const ROWS_FOR_A_RUN = 12

export const maxRunsIn = (rows: number): number => Math.min(10, rows / (4 * ROWS_FOR_A_RUN))

export const countingAtMost = (job: Job, rows: number): Job => ({
  ...job,
  maxCount: Math.min(rows, job.maxCount ?? rows),
})

const runsIn = (route: Route | undefined): number => new Set(route?.list?.value).size || 1

/** What can go to counting, skipping and looking, once the page's own rows are paid for. */
export function spendable({ page }: Job, { rows, routes }: Budget, pageRows = sizeOf(page)): number {
  const runs = Math.max(...routes.map(runsIn), 1)
  return allowance(rows, page) - pageRows - runs * ROWS_FOR_A_RUN
}

/** A large page needs a longer walk to fill it. */
export const isLarge = ({ page }: Job, { rows }: Budget): boolean => sizeOf(page) > rows / 8

/** What can go to a walk and the looking before it. For other pages it is the same, so a smaller one finds the same rows. */
export const forWalking = (job: Job, budget: Budget): number =>
  spendable(job, budget, (isLarge(job, budget) ? 1 : 4) * sizeOf(job.page))

/**
 * How many rows a walk can look at on each of its sides, if it reads each so many times. Its rough bounds on a date
 * are looked up each time.
 */
export function walkable(
  { ordered, request, seeks }: Budget,
  rows: number,
  times: number,
  sides: number,
): number {
  const bounds = ordered ? boundsIn(ordered).filter((test) => isLoose(test, request.engine)).length : 0
  const places = bounds * sides + sides - 1
  const forEach = sides * Math.max(times, ROWS_FOR_A_SEEK * seeks)
  return Math.max(1, Math.floor((rows - places * runsIn(ordered) * ROWS_FOR_A_RUN) / forEach))
}
