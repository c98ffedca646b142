// Each refusal names the part of the request that costs too much, and the smallest change that would work.

import { PaginationError } from '../../../contract/error.ts'
import type { Sort } from '../../../contract/page.ts'
import { leavesOf } from '../../../contract/tree.ts'
import type { Test } from '../filter/filter.ts'
import type { Job } from '../plan/job.ts'
import type { Budget } from './budget.ts'
import { accessBy } from './choose-order.ts'
import type { Route } from './route.ts'
import { usedBy } from './route.ts'
import { fewIn, isLarge } from './shares.ts'

const tooCostly = (detail: string): PaginationError => new PaginationError('too_costly', detail)

const spell = (sort: readonly Sort[]): string =>
  sort
    .map(
      ({ field, direction, nulls }) =>
        `${direction === 'desc' ? '-' : ''}${field}${nulls ? ` (nulls ${nulls})` : ''}`,
    )
    .join(',')

function describe(tests: readonly Test[]): string {
  const names = leavesOf(tests).map(({ op, field }) =>
    op === 'search' || op === 'sql' ? 'the search' : `the filter on ${field}`,
  )
  return [...new Set(names)].join(' and ')
}

const ownOrderOf = ({ columns, depth }: Route): string | undefined => columns[depth]

/** The first fields of the orders in which the routes have their rows. */
const ordersOf = (routes: readonly Route[]): string =>
  [...new Set(routes.flatMap((route) => ownOrderOf(route) ?? []))].join(' or ')

export const tooDeep = (most: number): PaginationError =>
  tooCostly(`The offset costs too much. Ask for one of at most ${most}, or follow the next links.`)

export function listsTooLong({ lists }: Budget): PaginationError {
  return tooCostly(`The ${lists} values in the filter's lists cost too much. Send fewer at a time.`)
}

export function tooManyToSort(budget: Budget): PaginationError {
  const { request, routes } = budget
  const { sort } = request
  const shorter = sort.map((_, at) =>
    sort.slice(0, sort.length - at).map(({ field, direction }) => ({ field, direction })),
  )
  const served = shorter.find((terms) => routes.some((route) => accessBy(route, { ...request, sort: terms })))
  const narrowest = routes.filter(
    (route) =>
      usedBy(route).length === usedBy(routes[0] as Route).length &&
      !request.engine.isRanked?.(ownOrderOf(route) ?? ''),
  )
  return tooCostly(
    `The sort by ${spell(sort)} costs too much for more than ${fewIn(budget)} rows. ` +
      `Sort by ${served ? spell(served) : ordersOf(narrowest)} instead.`,
  )
}

/** The walk looked at `size` rows, and `found` rows of the page were among them. */
export function ranOut(job: Job, budget: Budget, size: number, found: number): PaginationError {
  const { page, filter } = job
  if (page.offset > 0 && (found === 0 || page.offset + page.limit > size))
    return tooCostly(
      `The offset costs too much with ${describe(filter.others)}. Ask for an earlier page, or follow the next links.`,
    )
  const serving = budget.routes.filter(
    (route) => route !== budget.ordered && route.rest.length === 0 && ownOrderOf(route),
  )
  const changes = [
    found > 0 && !page.suffix && !isLarge(job, budget) && `ask for at most ${found} items`,
    serving.length > 0 && `sort by ${ordersOf(serving)}`,
    'ask for a filter that more rows pass',
  ].filter(Boolean)
  return tooCostly(
    `Too few rows in this order pass ${describe(filter.others)}, so finding the page costs too much. You can ${changes.join(', or ')}.`,
  )
}
