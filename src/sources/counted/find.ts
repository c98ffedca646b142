import type { Sort } from '../../contract/page.ts'
import type { Find, Found, Job } from '../sql/job.ts'
import { run } from '../sql/job.ts'
import { hasTooManyColumns, textOf } from '../sql/limits.ts'
import type { Row } from '../sql/rows.ts'
import { knownTotalOf } from '../sql/rows.ts'
import type { Counter } from './declaration.ts'
import { fold } from './declaration.ts'
import type { Scope } from './read.ts'
import { byCounts, totalAlone, withTotal } from './read.ts'
import { STALE } from './trust.ts'

/** Without a total to give, skipping this many rows is cheaper than reading the counts. */
const SHALLOW = 300

/** The direction in which a counter gives the query's order, if it does. */
function directionOf({ group, order }: Counter, terms: readonly Sort[]): Sort['direction'] | undefined {
  // A column that the query fixes has no say in the order.
  const open = terms.filter(({ field }) => !group.includes(fold(field)))
  const { direction } = open[0] ?? {}
  const fits = (term: Sort, at: number): boolean =>
    fold(term.field) === order[at] && term.direction === direction && !term.nulls
  return open.length === order.length && open.every(fits) ? direction : undefined
}

/** Undefined if the counts are stale. */
async function totalFor(job: Job, scope: Scope, rows: readonly Row[]): Promise<number | undefined> {
  return knownTotalOf(rows.length > 0 ? rows : (await run(job, totalAlone(scope)))[0])
}

async function atPosition(
  job: Job,
  scope: Scope,
  descending: boolean,
  again = false,
): Promise<Found | undefined> {
  const suffix = job.counts ? job.page.suffix : undefined
  const { offset, limit } = suffix ? { offset: 0, limit: suffix } : job.page
  const [ascending] = await run(job, byCounts(scope, job.query, offset, limit + 1, descending !== !!suffix))
  const total = await totalFor(job, scope, ascending)
  if (total === undefined) return undefined
  const rows = descending ? ascending.reverse() : ascending
  // No rows came, and then a write made some. If that happens twice, the counts are wrong.
  if (rows.length === 0 && total > offset) return again ? undefined : atPosition(job, scope, descending, true)
  const more = rows.length > limit
  if (suffix) return { rows: rows.slice(-limit), before: more, after: false, total, fromEnd: true }
  return {
    rows: rows.slice(0, limit),
    before: offset > 0,
    after: more,
    total: job.counts ? total : undefined,
  }
}

/** The rows come the ordinary way, and the total from the counts. */
async function withCheapTotal(job: Job, scope: Scope, find: Find): Promise<Found | undefined> {
  const uncounted = { ...job, query: withTotal(scope, job.query), kept: async () => undefined, exact: false }
  const found = await find(uncounted)
  const total = found.total ?? (await totalFor(job, scope, found.rows))
  return total === undefined ? undefined : { ...found, total }
}

/** Finds a page with the help of one of `scopes`, which all select the query's rows. */
export async function findCounted(
  job: Job,
  scopes: readonly Scope[],
  find: Find,
  report: (reason: string) => void,
): Promise<Found> {
  const { page, query, counts } = job
  const byPosition =
    !page.cursor && (page.limit > 0 || (counts && page.suffix)) && (counts || page.offset > SHALLOW)
  const ordered = byPosition && scopes.find(({ counter }) => directionOf(counter, query.terms))
  const scope = ordered || (counts && scopes[0])
  if (!scope) return find(job)
  try {
    const found = await (ordered
      ? atPosition(job, scope, directionOf(scope.counter, query.terms) === 'desc')
      : withCheapTotal(job, scope, find))
    if (found) return found
    report(STALE)
  } catch (error) {
    if (/no such table: (?:main\.)?_page_/.test(textOf(error))) report('The counts are not installed.')
    else if (!hasTooManyColumns(error)) throw error
  }
  return find(job)
}
