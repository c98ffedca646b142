import type { Position } from '../../keyset/position.ts'
import { demandUniqueKey, recalled } from '../../keyset/position.ts'
import { sliceFrom } from '../../keyset/slice.ts'
import type { Query } from '../statements/fragments.ts'
import { layoutOf, valuesOf } from '../statements/rows.ts'
import { seek } from '../statements/seek.ts'
import { byOffset, byValues } from '../statements/selects.ts'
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

async function rowsAfter(job: Job, from: Position, take: number): Promise<Part> {
  const place = job.query.hasRange ? await placeInRange(job, from) : 'within'
  if (place === 'after') return { rows: [] }
  if (place === 'before') return { rows: (await run(job, byOffset(job.query, 0, take, from.backwards)))[0] }
  await checkTies(job, from)
  if (job.countsList) return inList(job, from, take)
  return { rows: (await run(job, seek(job.query, from, take)))[0] }
}

export async function atCursor(job: Job, given: Position): Promise<Found> {
  const { limit } = job.page
  const from = await recall(job, given)
  const { rows, total } = await rowsAfter(job, from, limit + 1)
  return { ...sliceFrom(from, rows, limit), total: total ?? (job.counts ? await count(job) : undefined) }
}
