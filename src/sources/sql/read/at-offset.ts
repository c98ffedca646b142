import { sliceAtEnd, sliceAtOffset } from '../../keyset/slice.ts'
import { hasTooManyColumns } from '../checks/explain-limit.ts'
import type { Found, Job, Part } from '../plan/job.ts'
import { count, run, together } from '../plan/job.ts'
import { followsIndex } from '../statements/reach.ts'
import type { Row } from '../statements/rows.ts'
import { areTied, knownTotalOf, layoutOf, valuesOf } from '../statements/rows.ts'
import { byNearerEnd, byOffset } from '../statements/selects.ts'
import { countOn } from '../statements/windows.ts'
import { inList } from './in-list.ts'

/** From here on, it can pay to read an offset from the other end. */
const DEEP_OFFSET = 1000

/** A count is no use once the rows show that there are more than `maxCount`. */
const countUnlessOver = (job: Job, least: number): Promise<number | undefined> | undefined =>
  job.kept || least <= (job.maxCount ?? least) ? count(job) : undefined

export async function atEnd(job: Job, size: number): Promise<Found> {
  const { rows: found, total: known }: Part = job.countsList
    ? await inList(job, 0, size + 1, true)
    : { rows: (await run(job, byOffset(job.query, 0, size + 1, true)))[0] }
  const slice = sliceAtEnd(size, found)
  return { ...slice, total: slice.total ?? known ?? (await countUnlessOver(job, found.length)) }
}

/** Up to `take` rows from the page's offset. */
type Skip = (job: Job, offset: number, take: number) => Promise<Part>

const fromStart: Skip = async (job, offset, take) => ({
  rows: (await run(job, byOffset(job.query, offset, take)))[0],
})

const fromNearerEndWithCount: Skip = async (job, offset, take) => {
  const [rows] = await run(job, byNearerEnd(job.query, offset, take)).catch((error: unknown) => {
    if (!hasTooManyColumns(error)) throw error
    return []
  })
  // There is no room for the total beside the user's columns.
  if (!rows) return fromStart(job, offset, take)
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

function cheapestSkip({ page, counts, countsList, kept, exact, driver, maxCount }: Job): Skip {
  if (countsList) return inList
  const deep = page.offset >= DEEP_OFFSET || page.offset > (maxCount ?? DEEP_OFFSET)
  if (deep && counts && !kept && driver.batches && !maxCount) return fromNearerEndWithCount
  // Reading from the end by a stale total would skip or repeat rows.
  return deep && exact ? fromNearerEndByKeptTotal : fromStart
}

/**
 * Counts on from the row after the page. Counting from the start would read the skipped rows a second time.
 * `before` is the number of rows before that one.
 */
async function countFrom(job: Job, row: Row, before: number, most: number): Promise<number | undefined> {
  if (before >= most) return undefined
  const values = valuesOf(row, layoutOf([row]), job.query.engine)
  const [rows] = await run(
    job,
    countOn(job.query, { values, backwards: false, inclusive: true }, most - before),
  )
  const rest = knownTotalOf(rows)
  return rest === undefined ? undefined : before + rest
}

/** The total, where the page itself has not shown it. */
function countAfter(job: Job, { rows, extra }: Found): Promise<number | undefined> | undefined {
  const { page, query, maxCount, kept } = job
  const before = page.offset + page.limit
  if (extra && followsIndex(query.reach) && maxCount && !kept) {
    // Where the key repeats, a count from that row would take in rows of the page again.
    const repeats = areTied(rows.at(-1) ?? {}, extra, layoutOf([extra]))
    return repeats ? undefined : countFrom(job, extra, before, maxCount)
  }
  if (extra || kept || !job.budget) return countUnlessOver(job, extra ? before + 1 : 0)
  // The page is past the end, so every row has been read once already.
  const left = Math.min(job.budget.rows - page.offset, maxCount ?? 0)
  return left > 0 ? count({ ...job, maxCount: left }) : undefined
}

export async function atOffset(job: Job): Promise<Found> {
  const { offset, limit } = job.page
  // If such a page is short, its count was cheap. So it is not worth a second wait to find that out.
  const countsAtOnce =
    job.counts && offset === 0 && followsIndex(job.query.reach) && job.driver.batches && !job.kept
  const [skipped, counted] = await together(
    job,
    () => cheapestSkip(job)(job, offset, limit + 1),
    () => (countsAtOnce ? count(job) : undefined),
  )
  const slice = sliceAtOffset(job.page, skipped.rows)
  if (slice.total !== undefined) return slice
  if (!job.counts || countsAtOnce || 'total' in skipped) return { ...slice, total: skipped.total ?? counted }
  return { ...slice, total: await countAfter(job, slice) }
}
