// A page from a position. `readPage` knows which sides of it a page needs, and is told how to read one.

import type { ItemLandmark } from '../../keyset/landmark.ts'
import { joinSides, mostBefore, sidesOf } from '../../keyset/landmark.ts'
import { sliceFrom } from '../../keyset/slice.ts'
import type { Found, Job } from '../plan/job.ts'
import { toProbe } from '../probe.ts'
import type { Row } from '../statements/rows.ts'
import { seek } from '../statements/seek.ts'
import { byOffset } from '../statements/selects.ts'
import { countIfNeeded } from './count.ts'
import { splitAt } from './in-list.ts'
import type { From } from './locate.ts'
import { rowsOf, together } from './run.ts'

/** Reads up to `limit` rows on one side of a position. */
export type ReadSide = (from: From, limit: number) => Promise<Found>

async function readLast({ page }: Job, from: From, read: ReadSide): Promise<Found> {
  const { from: _end, ...slice } = await read(from, page.limit)
  return { ...slice, after: false, fromEnd: true }
}

async function readBothSides(job: Job, landmark: ItemLandmark, from: From, read: ReadSide): Promise<Found> {
  const { limit } = job.page
  const [back, forth] = sidesOf(from.position)
  const [before, after] = await together(
    job,
    () => read({ ...from, position: back }, mostBefore(landmark, limit)),
    () => read({ ...from, position: forth }, limit),
  )
  return joinSides(landmark, before, after, limit)
}

/** The page that a cursor leads to. */
export async function readPage(job: Job, from: From, read: ReadSide): Promise<Found> {
  const { start, page, driver, query } = job
  const { checkPlace } = query.engine
  if (checkPlace) await checkPlace(query.terms, from.position.values, toProbe(driver, query))
  if (start.kind === 'last') return readLast(job, from, read)
  if (start.kind === 'item') return readBothSides(job, start.landmark, from, read)
  return read(from, page.limit)
}

async function rowsAfter(job: Job, { position, place }: From, take: number): Promise<Row[]> {
  if (place === 'after') return []
  if (place === 'before') return rowsOf(job, byOffset(job.query, 0, take, position.backwards))
  return rowsOf(job, seek(job.query, position, take))
}

async function bySeeking(job: Job, from: From): Promise<Found> {
  const read: ReadSide = async (side, limit) =>
    sliceFrom(side.position, await rowsAfter(job, side, limit + 1), limit)
  const [found, total] = await together(
    job,
    () => readPage(job, from, read),
    () => countIfNeeded(job),
  )
  return { ...found, total }
}

async function byFetchingAll(job: Job, from: From): Promise<Found> {
  const { before, after } = await splitAt(job, from.position)
  const read: ReadSide = async ({ position }, limit) =>
    sliceFrom(position, position.backwards === from.position.backwards ? after : before, limit)
  const found = await readPage(job, from, read)
  return { ...found, total: job.needsTotal ? before.length + after.length : undefined }
}

/** Few rows are fetched once, if they would otherwise be read twice: to be counted, or for each side of an item. */
const fetchesAll = ({ totalFrom, budget, query, start }: Job): boolean =>
  totalFrom.kind === 'list' || (!!budget && query.reach.kind === 'few' && start.kind === 'item')

export const atCursor = (job: Job, from: From): Promise<Found> =>
  fetchesAll(job) ? byFetchingAll(job, from) : bySeeking(job, from)
