import type { Sort } from '../../../contract/page.ts'
import { invalidCursor } from '../../cursor.ts'
import type { Position } from '../../keyset/position.ts'
import { demandUniqueKey, readPosition, recalled } from '../../keyset/position.ts'
import { sliceFrom } from '../../keyset/slice.ts'
import type { Value } from '../../keyset/value.ts'
import type { Query } from '../statements/fragments.ts'
import { layoutOf, valuesOf } from '../statements/rows.ts'
import { seek } from '../statements/seek.ts'
import { byOffset, byValues, tryValues } from '../statements/selects.ts'
import { inList } from './in-list.ts'
import type { Found, Job, Part } from './job.ts'
import { count, run } from './job.ts'
import { placeInRange } from './within-range.ts'

/** The query in which to look up one row. A lookup cannot reach into the brackets round a few rows. */
const lookedUp = ({ query, whole }: Job): Query => (query.isFew ? whole : query)

async function recall(job: Job, position: Position): Promise<Position> {
  if (position.digest === undefined) return position
  const [[row]] = await run(job, byValues(lookedUp(job), job.order.key, position.values, 1))
  return recalled(position, row && valuesOf(row, layoutOf([row]), job.query.engine))
}

async function checkTies(job: Job, { values, seen }: Position): Promise<void> {
  if (seen === undefined) return
  const [tied] = await run(job, byValues(lookedUp(job), job.query.terms, values, seen + 1))
  demandUniqueKey(job.order, tied.length, seen)
}

/** The user's query can fail in the same ways as a forged value, so the values are tried by themselves. */
async function isToBlame(job: Job, { values, digest }: Position, error: unknown): Promise<boolean> {
  const { query, order } = job
  if (!query.engine.rejectsValue(error)) return false
  const fails = (terms: readonly Sort[], given: readonly Value[]): Promise<boolean> =>
    run(job, tryValues(query, terms, given)).then(() => false, query.engine.rejectsValue)
  return (await fails(digest ? order.key : order.terms, values)) && !(await fails([], []))
}

async function rowsAfter(job: Job, from: Position, take: number): Promise<Part> {
  const place = job.query.hasRange ? await placeInRange(job, from) : 'within'
  if (place === 'after') return { rows: [] }
  if (place === 'before') return { rows: (await run(job, byOffset(job.query, 0, take, from.backwards)))[0] }
  await checkTies(job, from)
  if (job.countsList) return inList(job, from, take)
  return { rows: (await run(job, seek(job.query, from, take)))[0] }
}

export async function atCursor(job: Job, cursor: string): Promise<Found> {
  const { query, page } = job
  const given = readPosition(query.engine.name, job.order, cursor)
  try {
    const from = await recall(job, given)
    const { rows, total } = await rowsAfter(job, from, page.limit + 1)
    return {
      ...sliceFrom(from, rows, page.limit),
      total: total ?? (job.counts ? await count(job) : undefined),
    }
  } catch (error) {
    throw (await isToBlame(job, given, error)) ? invalidCursor() : error
  }
}
