// No index has the order of a list of keys, so all its rows are read for any page. Counting them would read
// them all again, so where a total is wanted they are fetched once, and the page is cut from them here.

import type { Position } from '../../keyset/position.ts'
import type { Row } from '../statements/rows.ts'
import { knownTotalOf } from '../statements/rows.ts'
import { markAfter } from '../statements/seek.ts'
import { byOffset } from '../statements/selects.ts'
import type { Job } from './job.ts'
import { run } from './job.ts'

const ALL = Number.MAX_SAFE_INTEGER

/** Up to `take` rows after an offset or a position, and the total. */
export async function inList(
  job: Job,
  start: number | Position,
  take: number,
  backwards = false,
): Promise<{ rows: Row[]; total: number }> {
  if (typeof start === 'number') {
    const [all] = await run(job, byOffset(job.query, 0, ALL, backwards))
    return { rows: all.slice(start, start + take), total: all.length }
  }
  const [all] = await run(job, markAfter(job.query, start))
  const first = all.findIndex((row) => knownTotalOf([row]) === 1)
  return { rows: first < 0 ? [] : all.slice(first, first + take), total: all.length }
}
