import { sliceAtEnd } from '../../keyset/slice.ts'
import type { Found, Job } from '../plan/job.ts'
import { byOffset } from '../statements/selects.ts'
import { countUnlessOver } from './count.ts'
import { inList } from './in-list.ts'
import { rowsOf } from './run.ts'

/** The last `size` rows, and the total. */
export async function atEnd(job: Job, size: number): Promise<Found> {
  if (job.totalFrom.kind === 'list') {
    const { rows, total } = await inList(job, 0, size + 1, true)
    return { ...sliceAtEnd(size, rows), total }
  }
  const rows = await rowsOf(job, byOffset(job.query, 0, size + 1, true))
  const slice = sliceAtEnd(size, rows)
  return { ...slice, total: slice.total ?? (await countUnlessOver(job, rows.length)) }
}
