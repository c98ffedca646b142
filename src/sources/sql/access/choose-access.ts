// How a request is read without a budget. With the `indexes` option, one that no index serves is refused unread.

import { demand } from '../../../contract/demand.ts'
import { PaginationError } from '../../../contract/error.ts'
import { boundOf } from '../filter/filter.ts'
import type { Index } from '../indexes.ts'
import { has } from '../names.ts'
import type { SqlOptions } from '../options.ts'
import { FEW, UNPLANNED } from '../statements/reach.ts'
import type { Access, Request } from './access.ts'
import { toBounds } from './bounds.ts'
import { byIndex } from './by-index.ts'
import { fewRows } from './few-rows.ts'

function describe({ where = [], orderBy = [] }: Index, key: readonly string[]): string {
  const order = orderBy.length > 0 ? orderBy : key.filter((name) => !has(where, name))
  return `${where.length > 0 ? `one value of ${where.join(' and ')}, ` : ''}sorted by ${order.join(',')}`
}

function notIndexed({ key }: Request, { indexes = [], search }: SqlOptions): PaginationError {
  return new PaginationError(
    'not_indexed',
    `No index serves this filter and sort. Ask for rows ${indexes.map((index) => describe(index, key)).join('; or ')}. ` +
      'A sort can be reversed as a whole, and its first field can have one range. ' +
      `Any filter and sort can go with a list of ${key.join(' and ')}${search ? ', or with a search' : ''}.`,
  )
}

function unplanned({ filter, sort, key }: Request): Access {
  // Whichever index has the order also has this range.
  const first = sort?.[0]?.field ?? key[0]
  return { sort, key, leading: filter.filter((test) => boundOf(test)?.field === first), reach: UNPLANNED }
}

/** A client that names no sort takes any order that serves its filter, if the default is not served. */
export function chooseAccess(request: Request, isDefaultSort: boolean, options: SqlOptions): Access {
  const { filter, sort, key, engine } = request
  const { indexes } = options
  if (!indexes) return unplanned(request)
  const few = fewRows(request)
  if (few) return { sort, key, leading: few, reach: FEW }

  const bounds = toBounds(filter, engine)
  const asked = bounds && byIndex(indexes, request, bounds)
  if (asked) return asked
  demand(!isDefaultSort || filter.length > 0, 'indexes', 'able to serve the order of orderBy', sort)
  const inAnyOrder = bounds && isDefaultSort && byIndex(indexes, { ...request, sort: [] }, bounds)
  if (inAnyOrder) return inAnyOrder
  throw notIndexed(request, options)
}
