import { readTotal } from '../../../contract/read-total.ts'
import type { Filter } from '../filter/filter.ts'
import { testsOf } from '../filter/filter.ts'
import type { SqlOptions } from '../options.ts'
import type { Reach } from '../statements/reach.ts'
import type { TotalFrom } from './total-from.ts'

/** The user's own total knows nothing of a filter. */
function ofWholeQuery({ count, exactCount }: SqlOptions): TotalFrom {
  if (typeof count !== 'function') return { kind: 'count' }
  const read = async (): Promise<number | undefined> => readTotal("count's result", await count())
  return { kind: exactCount ? 'exact' : 'kept', read }
}

export function chooseTotal(
  filter: Filter,
  reach: Reach,
  needsTotal: boolean,
  options: SqlOptions,
): TotalFrom {
  if (testsOf(filter).length === 0) return ofWholeQuery(options)
  // A search can find any number of rows, but a list of keys is no longer than the request.
  const isList = reach.kind === 'few' && filter.leading.every(({ op }) => op !== 'sql')
  return { kind: needsTotal && isList ? 'list' : 'count' }
}
