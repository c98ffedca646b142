// The ways to serve a request within its budget, from the cheapest on:
//
//   seek   an index has just the rows that pass, in the page's order
//   few    some index leaves so few rows that they can be filtered and sorted in any way
//   walk   an index has the order, and its rows are tested until the page is full or the budget is spent
//
// Each way gives the same rows in the same order, so one page's cursor can be followed in another way.

import type { Found, Job } from '../plan/job.ts'
import { atCursor } from '../read/at-cursor.ts'
import { countIfNeeded } from '../read/count.ts'
import { findPlainly } from '../read/find-plainly.ts'
import type { From } from '../read/locate.ts'
import { placeOf, positionOf } from '../read/locate.ts'
import { together } from '../read/run.ts'
import type { Budget } from './budget.ts'
import { lookForFew } from './few.ts'
import { tooManyToSort } from './refusals.ts'
import { leavesOnlyDates } from './route.ts'
import { seekWithin } from './seek.ts'
import { forWalking } from './shares.ts'
import { walkWithin } from './walk.ts'

/** Finds the page, from where the cursor leads. */
type FindFrom = (from: From | undefined) => Promise<Found>

type Way = [name: NonNullable<Found['way']>, find: FindFrom]

const plainly =
  (job: Job): FindFrom =>
  (from) =>
    from ? atCursor(job, from) : findPlainly(job)

const bySeek =
  (job: Job, budget: Budget): FindFrom =>
  (from) =>
    seekWithin(job, budget, (capped) => plainly(capped)(from))

/** The index gives a range of dates only roughly, so the rows at its ends are tested. */
const byRoughSeek =
  (job: Job, budget: Budget): FindFrom =>
  (from) =>
    walkWithin(job, budget, from, forWalking(job, budget), job.needsTotal)

/** `few` is a job for just those rows. */
const amongFew =
  (few: Job): FindFrom =>
  async (from) => {
    // Where the cursor lies in an index's range says nothing about these rows.
    const found = await plainly(few)(
      from && few.start.kind === 'cursor' ? { ...from, place: 'within' } : from,
    )
    return few.totalFrom.kind === 'list' ? found : { ...found, total: await countIfNeeded(few) }
  }

const byWalk =
  (job: Job, budget: Budget, rows: number): FindFrom =>
  (from) =>
    walkWithin(job, budget, from, rows, false)

/** The first way that works. */
async function chooseWay(job: Job, budget: Budget): Promise<Way> {
  const { ordered } = budget
  if (ordered?.rest.length === 0) return ['seek', bySeek(job, budget)]
  if (ordered && leavesOnlyDates(ordered)) return ['seek', byRoughSeek(job, budget)]
  // A list of keys shows by its length that the rows are few.
  if (job.query.reach.kind === 'few') return ['few', plainly(job)]
  const { few, left } = await lookForFew(job, budget)
  if (few) return ['few', amongFew(few)]
  if (ordered) return ['walk', byWalk(job, budget, left)]
  throw tooManyToSort(budget)
}

/** It waits three times at most: for a cursor's row, for the choice of a way, and for the page. */
export async function findWithin(job: Job, budget: Budget): Promise<Found> {
  const position = await positionOf(job)
  const [place, [way, find]] = await together(
    job,
    () => position && placeOf(job, position),
    () => chooseWay(job, budget),
  )
  return { ...(await find(position && place && { position, place })), way }
}
