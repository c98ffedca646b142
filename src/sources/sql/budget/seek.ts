// Where an entry serves the whole request, only counting and skipping can cost too much.

import type { Find, Found, Job } from '../plan/job.ts'
import { count } from '../plan/job.ts'
import type { Budget } from './budget.ts'
import { tooDeep } from './refusals.ts'
import { spendable } from './shares.ts'

/** An offset that is too deep to skip can still be near the end, or past it. */
async function beyondBudget(job: Job, rows: number, find: Find): Promise<Found> {
  const { offset } = job.page
  const total = await count(job.exact ? job : { ...job, kept: undefined })
  if (total === undefined || total - offset > rows) throw tooDeep(rows)
  if (total > offset) return find({ ...job, kept: async () => total })
  return { rows: [], before: true, after: false, total: job.counts ? total : undefined }
}

export async function seekWithin(job: Job, budget: Budget, find: Find): Promise<Found> {
  const rows = Math.min(budget.rows, spendable(job, budget))
  const capped = { ...job, maxCount: Math.min(rows, job.maxCount ?? rows) }
  const { offset, limit } = job.page
  const found = await (offset > rows && limit > 0
    ? beyondBudget({ ...capped, maxCount: rows }, rows, find)
    : find(capped))
  // Only an exact total of the user's own lets a page be read from the end.
  return job.kept && !job.exact ? { ...found, maxOffset: rows } : found
}
