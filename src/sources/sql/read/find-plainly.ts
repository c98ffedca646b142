import type { Found, Job } from '../plan/job.ts'
import { atCursor } from './at-cursor.ts'
import { atEnd } from './at-end.ts'
import { atOffset } from './at-offset.ts'
import { countIfNeeded } from './count.ts'
import { placeOf, positionOf } from './locate.ts'

/** The page of the job's query, whatever it costs. */
export async function findPlainly(job: Job): Promise<Found> {
  if (job.suffix) return atEnd(job, job.suffix)
  if (job.page.limit === 0) return { rows: [], before: false, after: false, total: await countIfNeeded(job) }
  const position = await positionOf(job)
  return position ? atCursor(job, { position, place: await placeOf(job, position) }) : atOffset(job)
}
