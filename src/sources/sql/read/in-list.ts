// No index has the order of a list of keys, so all its rows are read for any page. Counting them would read
// them all again, so where a total is wanted they are fetched once, and the page is cut from them here.

import type { Position } from '../../keyset/position.ts'
import type { Job } from '../plan/job.ts'
import { markAfter } from '../statements/comes-after.ts'
import type { Row } from '../statements/rows.ts'
import { knownTotalOf } from '../statements/rows.ts'
import { byOffset } from '../statements/selects.ts'
import { rowsOf } from './run.ts'

const ALL = Number.MAX_SAFE_INTEGER

/** Up to `take` rows after an offset, and the total. */
export async function inList(
  job: Job,
  offset: number,
  take: number,
  backwards = false,
): Promise<{ rows: Row[]; total: number }> {
  const all = await rowsOf(job, byOffset(job.query, 0, ALL, backwards))
  return { rows: all.slice(offset, offset + take), total: all.length }
}

/** The rows on each side of a position, nearest first. One without values is at the start of its direction. */
export async function splitAt(job: Job, position: Position): Promise<{ before: Row[]; after: Row[] }> {
  if (position.values.length === 0)
    return { before: [], after: (await inList(job, 0, ALL, position.backwards)).rows }
  const all = await rowsOf(job, markAfter(job.query, position))
  const isAfter = (row: Row): boolean => knownTotalOf([row]) === 1
  return { before: all.filter((row) => !isAfter(row)).reverse(), after: all.filter(isAfter) }
}
