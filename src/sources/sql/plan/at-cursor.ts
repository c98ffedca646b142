import type { Position } from '../../keyset/position.ts'
import { demandUniqueKey, recalled } from '../../keyset/position.ts'
import { sliceFrom } from '../../keyset/slice.ts'
import type { Query } from '../statements/fragments.ts'
import { layoutOf, valuesOf } from '../statements/rows.ts'
import { seek } from '../statements/seek.ts'
import { byOffset, byValues } from '../statements/selects.ts'
import { inList } from './in-list.ts'
import type { Found, Job, Part } from './job.ts'
import { count, run, together } from './job.ts'
import type { Place } from './within-range.ts'
import { placeInRange } from './within-range.ts'

/** A cursor's position, and where that lies. */
export interface From {
  position: Position
  place: Place
}

/** The query in which to look up one row. A lookup cannot reach into the brackets round a few rows. */
const lookedUp = ({ query, whole }: Job): Query => (query.isFew ? whole : query)

export async function recall(job: Job, position: Position): Promise<Position> {
  if (position.digest === undefined) return position
  const [[row]] = await run(job, byValues(lookedUp(job), job.order.key, position.values, 1))
  return recalled(position, row && valuesOf(row, layoutOf([row]), job.query.engine))
}

async function checkTies(job: Job, { values, seen }: Position): Promise<void> {
  if (seen === undefined) return
  const [tied] = await run(job, byValues(lookedUp(job), job.query.terms, values, seen + 1))
  demandUniqueKey(job.order, tied.length, seen)
}

/** Checks a position, and finds where it lies. */
export async function placeOf(job: Job, from: Position): Promise<Place> {
  const [place] = await together(
    job,
    () => placeInRange(job, from),
    () => checkTies(job, from),
  )
  return place
}

async function rowsAfter(job: Job, from: Position, place: Place): Promise<Part> {
  const take = job.page.limit + 1
  if (place === 'after') return { rows: [] }
  if (place === 'before') return { rows: (await run(job, byOffset(job.query, 0, take, from.backwards)))[0] }
  if (job.countsList) return inList(job, from, take)
  return { rows: (await run(job, seek(job.query, from, take)))[0] }
}

export async function atPlace(job: Job, { position: from, place }: From): Promise<Found> {
  const [found, total] = await together(
    job,
    () => rowsAfter(job, from, place),
    () => (job.counts && !job.countsList ? count(job) : undefined),
  )
  return { ...sliceFrom(from, found.rows, job.page.limit), total: found.total ?? total }
}

export async function atCursor(job: Job, given: Position): Promise<Found> {
  const position = await recall(job, given)
  return atPlace(job, { position, place: await placeOf(job, position) })
}
