// Where an entry serves the whole request, only counting and skipping can cost too much.

import type { Find, Found, Job } from '../plan/job.ts'
import { totalOf } from '../read/run.ts'
import { countAll } from '../statements/selects.ts'
import type { Budget } from './budget.ts'
import { tooDeep } from './refusals.ts'
import { countingAtMost, spendable } from './shares.ts'

/** An offset that is too deep to skip can still be past the end, or by an exact total, near it. */
async function beyondBudget(job: Job, rows: number, find: Find): Promise<Found> {
  const { page, totalFrom, query, needsTotal } = job
  const total = await (totalFrom.kind === 'exact' ? totalFrom.read() : totalOf(job, countAll(query, rows)))
  if (total === undefined || total - page.offset > rows) throw tooDeep(rows)
  if (total <= page.offset)
    return { rows: [], before: true, after: false, total: needsTotal ? total : undefined }
  return find({ ...job, maxCount: rows, totalFrom: { kind: 'exact', read: async () => total } })
}

export async function seekWithin(job: Job, budget: Budget, find: Find): Promise<Found> {
  const rows = Math.min(budget.rows, spendable(job, budget))
  const { offset, limit } = job.page
  const found = await (offset > rows && limit > 0
    ? beyondBudget(job, rows, find)
    : find(countingAtMost(job, rows)))
  // Such a total can be far beyond the budget, and does not let a page be read from the end.
  return job.totalFrom.kind === 'kept' ? { ...found, maxOffset: rows } : found
}
