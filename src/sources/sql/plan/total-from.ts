import { readTotal } from '../../../contract/read-total.ts'
import type { Filter } from '../filter/filter.ts'
import { testsOf } from '../filter/filter.ts'
import type { SqlOptions } from '../options.ts'
import type { Reach } from '../statements/reach.ts'

type Read = () => Promise<number | undefined>

/** Where a page's total comes from, unless its own rows show it. */
export type TotalFrom =
  /** A statement counts the rows, up to `maxCount`. */
  | { kind: 'count'; onlyIfShallow?: boolean }
  /** The rows are few, so they are all fetched, and are counted and paged here. */
  | { kind: 'list' }
  /** It is had without counting, and may be stale: from the user's `count`, or from another statement. */
  | { kind: 'kept'; read: Read }
  /** The same, but it is never stale, so a deep offset can be read from the end. */
  | { kind: 'exact'; read: Read }

export const keptTotal = (total: number | undefined): TotalFrom => ({ kind: 'kept', read: async () => total })

/** The user's own total knows nothing of a filter. */
function ofWholeQuery({ count, exactCount }: SqlOptions): TotalFrom {
  // `exactCount` leaves the total of a deep page to the `count` function, even if there is none.
  if (typeof count !== 'function') return { kind: 'count', onlyIfShallow: exactCount === true }
  const read: Read = async () => readTotal("count's result", await count())
  return { kind: exactCount ? 'exact' : 'kept', read }
}

export function totalFrom(filter: Filter, reach: Reach, needsTotal: boolean, options: SqlOptions): TotalFrom {
  if (testsOf(filter).length === 0) return ofWholeQuery(options)
  // A search can find any number of rows, but a list of keys is no longer than the request.
  const isList = reach.kind === 'few' && filter.leading.every(({ op }) => op !== 'sql')
  return { kind: needsTotal && isList ? 'list' : 'count' }
}
