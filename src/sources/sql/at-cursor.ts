import { demand } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import type { Value } from './engine.ts'
import type { Found, Job } from './job.ts'
import { count, run } from './job.ts'
import type { Position } from './position.ts'
import { hasDigest, readPosition } from './position.ts'
import { layoutOf, valuesOf } from './rows.ts'
import { seek } from './seek.ts'
import { byValues, tryValues } from './statements.ts'

/** The values of a cursor that was too short to hold them are those of its row, if that is unchanged. */
async function recall(job: Job, position: Position): Promise<Position> {
  const { values, digest } = position
  if (digest === undefined) return position
  const [[row]] = await run(job, byValues(job.query, job.order.key, values, 1))
  const current = row && valuesOf(row, layoutOf([row]), job.query.engine)
  if (current && hasDigest(current, digest)) return { ...position, values: current, digest: undefined }
  throw new PaginationError('cursor_expired', 'cursor points at a row that has changed. Start without it.', {
    status: 410,
  })
}

/** A seek passes over every row that has the cursor's values, so the client must have had them all. */
async function checkTies(job: Job, { values, seen }: Position): Promise<void> {
  if (seen === undefined) return
  const [tied] = await run(job, byValues(job.query, job.query.terms, values, seen + 1))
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

export async function atCursor(job: Job, cursor: string): Promise<Found> {
  const { query, page } = job
  const given = readPosition(query.engine, job.order, cursor)
  try {
    const from = await recall(job, given)
    await checkTies(job, from)
    const [found] = await run(job, seek(query, from, page.limit + 1))
    const rows = found.slice(0, page.limit)
    const extra = found[page.limit]
    const total = job.counts ? await count(job) : undefined
    return from.backwards
      ? { rows: rows.reverse(), before: !!extra, after: true, total, extra, from }
      : { rows, before: true, after: !!extra, total, extra, from }
  } catch (error) {
    throw (await isToBlame(job, given, error)) ? invalidCursor() : error
  }
}
