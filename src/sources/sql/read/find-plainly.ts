import type { Found, Job } from '../plan/job.ts'
import { count } from '../plan/job.ts'
import { atCursor, positionOf } from './at-cursor.ts'
import { atEnd, atOffset } from './at-offset.ts'

/** The page of the job's query, whatever it costs. */
export async function findPlainly(job: Job): Promise<Found> {
  const { suffix, limit } = job.page
  if (suffix && job.counts) return atEnd(job, suffix)
  if (limit === 0)
    return { rows: [], before: false, after: false, total: job.counts ? await count(job) : undefined }
  const position = await positionOf(job)
  return position ? atCursor(job, position) : atOffset(job)
}
