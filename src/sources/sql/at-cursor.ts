import { demand } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import type { Value } from './engine.ts'
import type { Query } from './fragments.ts'
import { inList } from './in-list.ts'
import type { Found, Job, Part } from './job.ts'
import { count, run } from './job.ts'
import type { Position } from './position.ts'
import { hasDigest, readPosition } from './position.ts'
import { layoutOf, valuesOf } from './rows.ts'
import { seek } from './seek.ts'
import { byOffset, byValues, tryValues } from './statements.ts'
import { placeInRange } from './within-range.ts'

/** The query in which to look up one row. A lookup cannot reach into the brackets round a few rows. */
const lookedUp = ({ query, whole }: Job): Query => (query.isFew ? whole : query)

/** The values of a cursor that was too short to hold them are those of its row, if that is unchanged. */
async function recall(job: Job, position: Position): Promise<Position> {
  const { values, digest } = position
  if (digest === undefined) return position
  const [[row]] = await run(job, byValues(lookedUp(job), job.order.key, values, 1))
  const current = row && valuesOf(row, layoutOf([row]), job.query.engine)
  if (current && hasDigest(current, digest)) return { ...position, values: current, digest: undefined }
  throw new PaginationError('cursor_expired', 'cursor points at a row that has changed. Start without it.', {
    status: 410,
  })
}

/** A seek passes over every row that has the cursor's values, so the client must have had them all. */
async function checkTies(job: Job, { values, seen }: Position): Promise<void> {
  if (seen === undefined) return
  const [tied] = await run(job, byValues(lookedUp(job), job.query.terms, values, seen + 1))
  const key = job.order.key.map(({ field }) => field).join(', ')
  demand(
    tied.length <= seen,
    'key',
    'unique, but it repeats, so a cursor would lose rows (does a join repeat it?)',
    key,
  )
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
  const given = readPosition(query.engine, job.order, cursor)
  try {
    const from = await recall(job, given)
    const { rows: found, total: known } = await rowsAfter(job, from, page.limit + 1)
    const rows = found.slice(0, page.limit)
    const extra = found[page.limit]
    const total = known ?? (job.counts ? await count(job) : undefined)
    return from.backwards
      ? { rows: rows.reverse(), before: !!extra, after: true, total, extra, from }
      : { rows, before: true, after: !!extra, total, extra, from }
  } catch (error) {
    throw (await isToBlame(job, given, error)) ? invalidCursor() : error
  }
}
