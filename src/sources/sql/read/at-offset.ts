// A page at an offset. The last page shows the total by itself, so counting usually waits until the rows are there.

import { sliceAtOffset } from '../../keyset/slice.ts'
import type { Found, Job } from '../plan/job.ts'
import { followsIndex } from '../statements/reach.ts'
import type { Row } from '../statements/rows.ts'
import { areTied, layoutOf, valuesIn } from '../statements/rows.ts'
import { countOn } from '../statements/windows.ts'
import { count, countUnlessOver } from './count.ts'
import { together, totalOf } from './run.ts'
import { skip } from './skip.ts'

/** Counts on from the row after the page. Counting from the start would read the skipped rows a second time. */
async function countFrom(
  job: Job,
  rows: readonly Row[],
  next: Row,
  most: number,
): Promise<number | undefined> {
  const { page, query } = job
  const before = page.offset + page.limit
  // Where the key repeats, a count from that row would take in rows of the page again.
  if (before >= most || areTied(rows.at(-1) ?? {}, next, layoutOf([next]))) return undefined
  const from = { values: valuesIn(next, query.engine), backwards: false, inclusive: true }
  const rest = await totalOf(job, countOn(query, from, most - before))
  return rest === undefined ? undefined : before + rest
}

/** For a page past the end. Every row has been read once already, so a budget has less left. */
function countPastEnd(job: Job): Promise<number | undefined> | undefined {
  const { page, budget, maxCount = 0 } = job
  if (!budget) return count(job)
  const left = Math.min(budget.rows - page.offset, maxCount)
  return left > 0 ? count({ ...job, maxCount: left }) : undefined
}

/** The total, where the page itself has not shown it. */
function countAfter(job: Job, { rows, extra }: Found): Promise<number | undefined> | undefined {
  const { page, query, totalFrom, maxCount } = job
  if (totalFrom.kind !== 'count') return count(job)
  if (!extra) return countPastEnd(job)
  if (maxCount && followsIndex(query.reach)) return countFrom(job, rows, extra, maxCount)
  return countUnlessOver(job, page.offset + page.limit + 1)
}

/** If the first page of an index is short, its count was cheap. So it is not worth a second wait to find that out. */
const countsAtOnce = ({ page, query, needsTotal, totalFrom, driver }: Job): boolean =>
  needsTotal && totalFrom.kind === 'count' && page.offset === 0 && followsIndex(query.reach) && driver.batches

export async function atOffset(job: Job): Promise<Found> {
  const { offset, limit } = job.page
  const isCounted = countsAtOnce(job)
  const [skipped, counted] = await together(
    job,
    () => skip(job, offset, limit + 1),
    () => (isCounted ? count(job) : undefined),
  )
  const slice = sliceAtOffset(job.page, skipped.rows)
  if (slice.total !== undefined) return slice
  if ('total' in skipped) return { ...slice, total: skipped.total }
  if (isCounted || !job.needsTotal) return { ...slice, total: counted }
  return { ...slice, total: await countAfter(job, slice) }
}
