// Rows are read in the order of an index, and the rest of the filter is tested on each.

import { sliceAtEnd, sliceAtOffset, sliceFrom } from '../../keyset/slice.ts'
import type { Found, Job } from '../plan/job.ts'
import { readPage } from '../read/at-cursor.ts'
import type { From } from '../read/locate.ts'
import { rowsOf, together, totalOf } from '../read/run.ts'
import type { Row } from '../statements/rows.ts'
import { knownTotalOf } from '../statements/rows.ts'
import { countWithin, walk } from '../statements/windows.ts'
import type { Budget } from './budget.ts'
import { ranOut } from './refusals.ts'
import { walkable } from './shares.ts'

function sliceOf({ page, suffix }: Job, from: From | undefined, rows: Row[], limit: number): Found {
  if (from) return sliceFrom(from.position, rows, limit)
  return suffix ? sliceAtEnd(suffix, rows) : sliceAtOffset(page, rows)
}

/** Looks at no more than `size` rows. */
async function walkFor(
  job: Job,
  budget: Budget,
  from: From | undefined,
  limit: number,
  size: number,
): Promise<Found> {
  const { page, suffix, query, filter } = job
  if (from ? from.place === 'after' : limit === 0)
    return { ...sliceOf(job, from, [], limit), total: undefined }
  const backwards = from?.position.backwards ?? !!suffix
  const seekFrom = from?.place === 'within' ? from.position : { backwards }
  const rows = await rowsOf(
    job,
    walk(query, { from: seekFrom, size, rest: filter.others, offset: page.offset, take: limit + 1 }),
  )
  const stop = knownTotalOf(rows.slice(-1)) === 1 ? rows.pop() : undefined
  const slice = sliceOf(job, from, rows, limit)
  if (!stop) return slice

  const mayCount = page.startsCounting ?? !budget.shortPages
  const followsLinks = from || (page.offset === 0 && !suffix && !mayCount)
  if (rows.length < limit && !followsLinks) throw ranOut(job, budget, size, rows.length)
  return { ...slice, ...(backwards ? { before: true } : { after: true }), stop, total: undefined }
}

/** A walk that does not fill its page reads its rows twice. A count reads them once more. */
export async function walkWithin(
  job: Job,
  budget: Budget,
  from: From | undefined,
  rows: number,
  counts: boolean,
): Promise<Found> {
  const sides = job.start.kind === 'item' ? 2 : 1
  const size = walkable(budget, rows, counts ? 3 : 2, sides)
  const read = (start: From | undefined, limit: number): Promise<Found> =>
    walkFor(job, budget, start, limit, size)
  const [found, counted] = await together(
    job,
    () => (from ? readPage(job, from, read) : read(undefined, job.suffix || job.page.limit)),
    () => (counts ? totalOf(job, countWithin(job.query, job.filter.others, size)) : undefined),
  )
  return { ...found, total: found.total ?? counted }
}
