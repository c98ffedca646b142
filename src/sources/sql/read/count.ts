import type { Job } from '../plan/job.ts'
import { countAll } from '../statements/selects.ts'
import { totalOf } from './run.ts'

export async function count(job: Job): Promise<number | undefined> {
  const { totalFrom, query, maxCount } = job
  if (totalFrom.kind === 'kept' || totalFrom.kind === 'exact') return totalFrom.read()
  return totalOf(job, countAll(query, maxCount))
}

export const countIfNeeded = (job: Job): Promise<number | undefined> | undefined =>
  job.needsTotal ? count(job) : undefined

/** A count is no use once the rows show that there are more than `maxCount`. `least` is how many they show. */
export const countUnlessOver = (job: Job, least: number): Promise<number | undefined> | undefined =>
  job.totalFrom.kind === 'count' && least > (job.maxCount ?? least) ? undefined : count(job)
