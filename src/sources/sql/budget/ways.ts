// The ways to serve a request within its budget.

import type { From } from '../plan/at-cursor.ts'
import { atPlace, placeOf, recall } from '../plan/at-cursor.ts'
import { findPlainly } from '../plan/find-plainly.ts'
import type { Found, Job } from '../plan/job.ts'
import { together } from '../plan/job.ts'
import type { Budget } from './budget.ts'
import { lookForFew } from './few.ts'
import { tooManyToSort } from './refusals.ts'
import { boundsIn } from './route.ts'
import { seekWithin } from './seek.ts'
import { spendable } from './shares.ts'
import { walkWithin } from './walk.ts'

interface Way {
  name: NonNullable<Found['way']>
  find(from: From | undefined): Promise<Found>
}

const plainly = (job: Job, from: From | undefined): Promise<Found> =>
  from ? atPlace(job, from) : findPlainly(job)

async function chooseWay(job: Job, budget: Budget): Promise<Way> {
  const { ordered } = budget
  if (job.query.isFew) return { name: 'few', find: (from) => plainly(job, from) }
  if (ordered?.rest.length === 0)
    return { name: 'seek', find: (from) => seekWithin(job, budget, (capped) => plainly(capped, from)) }
  // All that is left to test is the exact end of a range of dates.
  if (ordered?.rest.every((test) => boundsIn(ordered).includes(test)))
    return {
      name: 'seek',
      find: (from) => walkWithin(job, budget, from, spendable(job, budget, 0), job.counts),
    }

  const { few, left } = await lookForFew(job, budget)
  if (few)
    return {
      name: 'few',
      find: async (from) => ({
        ...(await plainly(few.job, from && { ...from, place: 'within' })),
        total: few.total,
      }),
    }
  if (ordered) return { name: 'walk', find: (from) => walkWithin(job, budget, from, left, false) }
  throw tooManyToSort(budget)
}

/** It waits three times at most: for a cursor's row, for the choice of a way, and for the page. */
export async function findWithin(job: Job, budget: Budget): Promise<Found> {
  const position = job.position && (await recall(job, job.position))
  const [place, way] = await together(
    job,
    () => position && placeOf(job, position),
    () => chooseWay(job, budget),
  )
  return { ...(await way.find(position && place && { position, place })), way: way.name }
}
