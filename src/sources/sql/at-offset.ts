import type { Found, Job } from './job.ts'
import { count, run } from './job.ts'
import { hasTooManyColumns } from './limits.ts'
import type { Row } from './rows.ts'
import { knownTotalOf } from './rows.ts'
import { byNearerEnd, byOffset, countAll } from './statements.ts'

/** From here on, it can pay to read an offset from the other end. */
const DEEP_OFFSET = 1000

export async function atEnd(job: Job, size: number): Promise<Found> {
  const statement = byOffset(job.query, 0, size + 1, true)
  const [found, counted] = await (job.driver.batches && !job.kept
    ? run(job, statement, countAll(job.query, job.maxCount))
    : run(job, statement))
  const before = found.length > size
  if (!before) return { rows: found.reverse(), before, after: false, total: found.length, fromEnd: true }
  const total = counted ? knownTotalOf(counted) : await count(job)
  return {
    rows: found.slice(0, size).reverse(),
    before,
    after: false,
    total,
    fromEnd: true,
    extra: found[size],
  }
}

/** Up to `take` rows from the page's offset, and `total` if getting them included counting. */
type Skip = (job: Job, offset: number, take: number) => Promise<{ rows: Row[]; total?: number | undefined }>

const fromStart: Skip = async (job, offset, take) => ({
  rows: (await run(job, byOffset(job.query, offset, take)))[0],
})

const fromStartWithCount: Skip = async (job, offset, take) => {
  const [rows, counted = []] = await run(
    job,
    byOffset(job.query, offset, take),
    countAll(job.query, job.maxCount),
  )
  return { rows, total: knownTotalOf(counted) }
}

const fromNearerEndWithCount: Skip = async (job, offset, take) => {
  const [rows] = await run(job, byNearerEnd(job.query, offset, take)).catch((error: unknown) => {
    if (!hasTooManyColumns(error)) throw error
    return []
  })
  // There is no room for the total beside the user's columns.
  if (!rows) return fromStartWithCount(job, offset, take)
  const total = knownTotalOf(rows) ?? 0
  if (total <= offset) return { rows: [], total }
  return { rows: total > 2 * offset ? rows : rows.reverse(), total }
}

const fromNearerEndByKeptTotal: Skip = async (job, offset, take) => {
  const total = await job.kept?.()
  if (total === undefined || total > 2 * offset) return { ...(await fromStart(job, offset, take)), total }
  const left = total - offset
  if (left <= 0) return { rows: [], total }
  const [rows] = await run(job, byOffset(job.query, Math.max(0, left - take), Math.min(take, left), true))
  return { rows: rows.reverse(), total }
}

function cheapestSkip({ page, counts, kept, exact, driver, maxCount }: Job): Skip {
  const deep = page.offset >= DEEP_OFFSET
  if (counts && !kept && driver.batches)
    return deep && !maxCount ? fromNearerEndWithCount : fromStartWithCount
  // Reading from the end by a stale total would skip or repeat rows.
  return deep && exact ? fromNearerEndByKeptTotal : fromStart
}

export async function atOffset(job: Job): Promise<Found> {
  const { offset, limit } = job.page
  const skipped = await cheapestSkip(job)(job, offset, limit + 1)
  const found = skipped.rows
  const after = found.length > limit
  const proved = !after && (found.length > 0 || offset === 0) ? offset + found.length : undefined
  const total =
    proved ?? skipped.total ?? (job.counts && !('total' in skipped) ? await count(job) : undefined)
  return { rows: found.slice(0, limit), before: offset > 0, after, total, extra: found[limit] }
}
