// A seek starts at the cursor, and the database tests a filter's range on each row from there. A client can
// send a cursor from far outside the range, and every row in between would be read. So with `indexes`, the
// cursor is first compared with the range's first and last rows.

import type { Sort } from '../../../contract/page.ts'
import { invalidCursor } from '../../cursor.ts'
import { inDirection, reverse } from '../../keyset/order.ts'
import type { Position } from '../../keyset/position.ts'
import { NULL } from '../../keyset/value.ts'
import type { Job } from '../plan/job.ts'
import type { Query, Statement } from '../statements/fragments.ts'
import { TOTAL } from '../statements/fragments.ts'
import { knownTotalOf } from '../statements/rows.ts'
import { firstRows } from '../statements/selects.ts'
import { withValues } from '../statements/with-values.ts'
import { run } from './run.ts'

/** Gives 1 if the first row in this order comes after the cursor's first value, 0 if not, and no row if there is none. */
function startsLater(query: Query, terms: readonly Sort[], { values }: Position): Statement {
  const { field, direction } = terms[0] as Sort
  const first = firstRows({ ...query, terms }, 1)
  return withValues(query, terms, values.slice(0, 1), ([compare]) => {
    const isLater = compare?.(query.engine.spelling.column(field), direction === 'asc' ? '>' : '<')
    return ` SELECT CASE WHEN ${isLater} THEN 1 ELSE 0 END AS ${TOTAL} FROM (${first}) AS paged`
  })
}

/** Where a cursor lies, in the direction that it leads. */
export type Place = 'before' | 'within' | 'after'

export async function placeInRange(job: Job, position: Position): Promise<Place> {
  if (job.query.reach.kind !== 'range') return 'within'
  // No row in a range has a NULL.
  if (position.values[0]?.tag === NULL.tag) throw invalidCursor()
  const { query } = job
  const terms = inDirection(query.terms, position.backwards)
  const [first, last = []] = await run(
    job,
    startsLater(query, terms, position),
    startsLater(query, reverse(terms), position),
  )
  if (knownTotalOf(first) === 1) return 'before'
  return knownTotalOf(last) === 0 ? 'within' : 'after'
}
