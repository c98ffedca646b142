// Which route gives a request its order.

import type { Access, Request } from '../access/access.ts'
import { byIndex } from '../access/by-index.ts'
import type { Index } from '../indexes.ts'
import { has } from '../names.ts'
import type { Route } from './route.ts'
import { usedBy } from './route.ts'

/** The entry that every table has. */
export const BY_KEY: Index = {}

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
export function chooseOrder(
  routes: readonly Route[],
  request: Request,
  isDefault: boolean,
): Choice | undefined {
  const asked = bestFor(routes, request)
  if (!isDefault || asked?.[0].rest.length === 0 || request.filter.length === 0) return asked
  const serving = routes.filter(({ index, rest }) => index !== BY_KEY && rest.length === 0)
  return bestFor(serving, { ...request, sort: [] }) ?? asked
}
