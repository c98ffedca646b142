// Turns a page's start into a position to read from. A cursor comes from the client and may be old, so this can
// take a lookup of its row, a check that the key is unique there, and a comparison with the filter's range.

import type { Position } from '../../keyset/position.ts'
import { demandUniqueKey, recalled } from '../../keyset/position.ts'
import type { Job } from '../plan/job.ts'
import type { Query } from '../statements/fragments.ts'
import { valuesIn } from '../statements/rows.ts'
import { byValues } from '../statements/selects.ts'
import { findItem } from './find-item.ts'
import { rowsOf, together } from './run.ts'
import type { Place } from './within-range.ts'
import { placeInRange } from './within-range.ts'

/** A cursor's position, and where that lies. */
export interface From {
  position: Position
  place: Place
}

/** The query in which to look up one row. A lookup cannot reach into the brackets round a few rows. */
const lookedUp = ({ query, whole }: Job): Query => (query.reach.kind === 'few' ? whole : query)

/** A cursor whose values were too long for a URL has only the key's. */
async function withAllValues(job: Job, position: Position): Promise<Position> {
  if (position.digest === undefined) return position
  const [row] = await rowsOf(job, byValues(lookedUp(job), job.order.key, position.values, 1))
  return recalled(position, row && valuesIn(row, job.query.engine))
}

/** Where the page's cursor points, if it has one. */
export async function positionOf(job: Job): Promise<Position | undefined> {
  const { start } = job
  switch (start.kind) {
    case 'offset':
      return undefined
    case 'cursor':
      return withAllValues(job, start.position)
    case 'last':
      return { values: [], backwards: true }
    case 'item':
      return findItem(job, start.landmark)
  }
}

async function checkTies(job: Job, { values, seen }: Position): Promise<void> {
  if (seen === undefined) return
  const tied = await rowsOf(job, byValues(lookedUp(job), job.query.terms, values, seen + 1))
  demandUniqueKey(job.order, tied.length, seen)
}

/** Checks a position, and finds where it lies. */
export async function placeOf(job: Job, position: Position): Promise<Place> {
  if (job.start.kind === 'last') return 'before'
  if (job.start.kind === 'item') return 'within'
  const [place] = await together(
    job,
    () => placeInRange(job, position),
    () => checkTies(job, position),
  )
  return place
}
