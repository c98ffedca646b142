import { joinSides, LAST, mostBefore, sidesOf } from '../../keyset/landmark.ts'
import type { Position } from '../../keyset/position.ts'
import { demandUniqueKey, recalled } from '../../keyset/position.ts'
import { sliceFrom } from '../../keyset/slice.ts'
import type { Found, Job } from '../plan/job.ts'
import { count, run, together } from '../plan/job.ts'
import { toProbe } from '../plan/probe.ts'
import type { Query } from '../statements/fragments.ts'
import type { Row } from '../statements/rows.ts'
import { layoutOf, valuesOf } from '../statements/rows.ts'
import { seek } from '../statements/seek.ts'
import { byOffset, byValues } from '../statements/selects.ts'
import { findItem } from './find-item.ts'
import { splitList } from './in-list.ts'
import type { Place } from './within-range.ts'
import { placeInRange } from './within-range.ts'

/** A cursor's position, and where that lies. */
export interface From {
  position: Position
  place: Place
}

/** The query in which to look up one row. A lookup cannot reach into the brackets round a few rows. */
const lookedUp = ({ query, whole }: Job): Query => (query.reach.kind === 'few' ? whole : query)

/** The end of the order, from which the last page is read. */
const END: Position = { values: [], backwards: true }

/** Where the page's cursor points, if it has one. That can take a lookup of its row. */
export async function positionOf(job: Job): Promise<Position | undefined> {
  const { landmark, position } = job
  if (landmark) return landmark.kind === LAST ? END : findItem(job, landmark)
  if (position?.digest === undefined) return position
  const [[row]] = await run(job, byValues(lookedUp(job), job.order.key, position.values, 1))
  return recalled(position, row && valuesOf(row, layoutOf([row]), job.query.engine))
}

async function checkTies(job: Job, { values, seen }: Position): Promise<void> {
  if (seen === undefined) return
  const [tied] = await run(job, byValues(lookedUp(job), job.query.terms, values, seen + 1))
  demandUniqueKey(job.order, tied.length, seen)
}

/** Checks a position, and finds where it lies. */
export async function placeOf(job: Job, from: Position): Promise<Place> {
  if (job.landmark) return from === END ? 'before' : 'within'
  const [place] = await together(
    job,
    () => placeInRange(job, from),
    () => checkTies(job, from),
  )
  return place
}

/** Reads up to `limit` rows on one side of a position. */
export type ReadSide = (from: From, limit: number) => Promise<Found>

/** The page that a cursor leads to. One with an item in it is read on both sides of that item. */
export async function readPage(job: Job, from: From, read: ReadSide): Promise<Found> {
  const { landmark, page, driver, query } = job
  const { checkPlace } = query.engine
  if (checkPlace) await checkPlace(query.terms, from.position.values, toProbe(driver, query))
  if (!landmark) return read(from, page.limit)
  if (landmark.kind === LAST) {
    const { from: _end, ...slice } = await read(from, page.limit)
    return { ...slice, after: false, fromEnd: true }
  }
  const [back, forth] = sidesOf(from.position)
  const [before, after] = await together(
    job,
    () => read({ ...from, position: back }, mostBefore(landmark, page.limit)),
    () => read({ ...from, position: forth }, page.limit),
  )
  return joinSides(landmark, before, after, page.limit)
}

async function rowsAfter(job: Job, { position, place }: From, take: number): Promise<Row[]> {
  const { query } = job
  if (place === 'after') return []
  const statement =
    place === 'before' ? byOffset(query, 0, take, position.backwards) : seek(query, position, take)
  return (await run(job, statement))[0]
}

/** Few rows are fetched once, if they would otherwise be read twice: to be counted, or for each side of an item. */
const fetchesAll = ({ countsList, budget, query, landmark }: Job): boolean =>
  countsList || (!!budget && query.reach.kind === 'few' && !!landmark && landmark.kind !== LAST)

export async function atPlace(job: Job, from: From): Promise<Found> {
  if (fetchesAll(job)) {
    const { before, after } = await splitList(job, from.position)
    const sideOf = ({ backwards }: Position): Row[] =>
      backwards === from.position.backwards ? after : before
    const found = await readPage(job, from, async ({ position }, limit) =>
      sliceFrom(position, sideOf(position), limit),
    )
    return { ...found, total: job.counts ? before.length + after.length : undefined }
  }
  const read: ReadSide = async (side, limit) =>
    sliceFrom(side.position, await rowsAfter(job, side, limit + 1), limit)
  const [found, total] = await together(
    job,
    () => readPage(job, from, read),
    () => (job.counts ? count(job) : undefined),
  )
  return { ...found, total }
}

export async function atCursor(job: Job, position: Position): Promise<Found> {
  return atPlace(job, { position, place: await placeOf(job, position) })
}
