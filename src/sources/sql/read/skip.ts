// The ways to reach an offset. A database reads every row that it skips, so a deep offset is read from the nearer
// end. That takes a total that cannot be stale, or rows would be missed or repeated.

import { hasTooManyColumns } from '../checks/explain-limit.ts'
import type { Job } from '../plan/job.ts'
import type { Row } from '../statements/rows.ts'
import { knownTotalOf } from '../statements/rows.ts'
import { byNearerEnd, byOffset } from '../statements/selects.ts'
import { inList } from './in-list.ts'
import { rowsOf } from './run.ts'

/** From here on, it can pay to read an offset from the other end. */
const DEEP_OFFSET = 1000

/** Some rows. If there is a `total`, even an undefined one, nothing is left to count. */
type Skipped = { rows: Row[] } | { rows: Row[]; total: number | undefined }

async function fromStart(job: Job, offset: number, take: number): Promise<Skipped> {
  return { rows: await rowsOf(job, byOffset(job.query, offset, take)) }
}

/** One statement counts, and then reads. */
async function countingFirst(job: Job, offset: number, take: number): Promise<Skipped> {
  const rows = await rowsOf(job, byNearerEnd(job.query, offset, take)).catch((error: unknown) => {
    if (!hasTooManyColumns(error)) throw error
  })
  // There is no room for the total beside the user's columns.
  if (!rows) return fromStart(job, offset, take)
  const total = knownTotalOf(rows) ?? 0
  if (total <= offset) return { rows: [], total }
  return { rows: total > 2 * offset ? rows : rows.reverse(), total }
}

async function byExactTotal(
  job: Job,
  offset: number,
  take: number,
  total: number | undefined,
): Promise<Skipped> {
  if (total === undefined || total > 2 * offset) return { ...(await fromStart(job, offset, take)), total }
  const left = total - offset
  if (left <= 0) return { rows: [], total }
  const rows = await rowsOf(job, byOffset(job.query, Math.max(0, left - take), Math.min(take, left), true))
  return { rows: rows.reverse(), total }
}

/** Up to `take` rows from an offset, in the cheapest way. */
export async function skip(job: Job, offset: number, take: number): Promise<Skipped> {
  const { totalFrom, needsTotal, driver, maxCount } = job
  if (totalFrom.kind === 'list') return inList(job, offset, take)
  const isDeep = offset >= DEEP_OFFSET || offset > (maxCount ?? DEEP_OFFSET)
  if (!isDeep || totalFrom.kind === 'kept') return fromStart(job, offset, take)
  if (totalFrom.kind === 'exact') return byExactTotal(job, offset, take, await totalFrom.read())
  if (needsTotal && driver.batches && !maxCount) return countingFirst(job, offset, take)
  return fromStart(job, offset, take)
}
