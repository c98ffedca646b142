import type { Sort } from '../../../contract/page.ts'
import { textOf } from '../../filter/too-large.ts'
import { hasTooManyColumns } from '../../sql/checks/explain-limit.ts'
import type { Find, Found, Job } from '../../sql/plan/job.ts'
import { keptTotal } from '../../sql/plan/total-from.ts'
import { count } from '../../sql/read/count.ts'
import { rowsOf, totalOf } from '../../sql/read/run.ts'
import type { Statement } from '../../sql/statements/fragments.ts'
import type { Row } from '../../sql/statements/rows.ts'
import { knownTotalOf } from '../../sql/statements/rows.ts'
import type { Counter, Declaration } from '../declaration.ts'
import { fold } from '../declaration.ts'
import { inLayout1, isCurrentInLayout1 } from '../layout-1.ts'
import { explainStale, isCurrent, lostIndexes, NOT_INSTALLED, STALE } from '../state.ts'
import type { Scope } from './statements.ts'
import { byCounts, totalAlone, withTotal } from './statements.ts'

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
  return rows.length > 0 ? knownTotalOf(rows) : totalOf(job, totalAlone(scope))
}

async function atPosition(
  job: Job,
  scope: Scope,
  descending: boolean,
  again = false,
): Promise<Found | undefined> {
  const { suffix } = job
  const { offset, limit } = suffix ? { offset: 0, limit: suffix } : job.page
  const ascending = await rowsOf(job, byCounts(scope, job.query, offset, limit + 1, descending !== !!suffix))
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
    total: job.needsTotal ? total : undefined,
  }
}

/** A page, unless the counts were stale before any row was read. */
interface Attempt {
  found: Found | undefined
  isStale: boolean
}

/** The rows come the ordinary way, and the total from the counts. */
async function withCheapTotal(job: Job, scope: Scope, find: Find): Promise<Attempt> {
  const uncounted = { ...job, query: withTotal(scope, job.query), totalFrom: keptTotal(undefined) }
  const found = await find(uncounted)
  const total = found.total ?? (await totalFor(job, scope, found.rows))
  return { found: { ...found, total: total ?? (await count(job)) }, isStale: total === undefined }
}

async function attempt(
  job: Job,
  scope: Scope,
  direction: Sort['direction'] | undefined,
  find: Find,
): Promise<Attempt> {
  if (!direction) return withCheapTotal(job, scope, find)
  const found = await atPosition(job, scope, direction === 'desc')
  return { found, isStale: !found }
}

/** The rows that a query selects, as one group of each of these counters. */
export interface Selection {
  counters: readonly Counter[]
  where: Statement
}

interface Layout {
  scope(declaration: Declaration, counter: Counter, where: Statement): Scope
  whyStale(job: Job, declaration: Declaration): Promise<string>
}

const LAYOUT_2: Layout = {
  scope: (declaration, counter, where) => ({
    declaration,
    counter,
    where,
    isCurrent: isCurrent(declaration, [counter]),
  }),
  async whyStale(job, declaration) {
    const [row] = await rowsOf(job, { sql: lostIndexes(declaration), params: [] })
    return explainStale(row?.lost)
  },
}

const LAYOUT_1: Layout = {
  scope: (declaration, counter, where) => ({
    declaration,
    counter: inLayout1(declaration, counter),
    where,
    isCurrent: isCurrentInLayout1(declaration),
  }),
  whyStale: async () => STALE,
}

/** The counter that helps with a page, and the direction in which it gives the page's rows, if it does. */
function choose(
  { page, query, needsTotal, suffix }: Job,
  counters: readonly Counter[],
): [Counter | undefined, Sort['direction']?] {
  const byPosition = !page.cursor && (page.limit > 0 || suffix) && (needsTotal || page.offset > SHALLOW)
  for (const counter of byPosition ? counters : []) {
    const direction = directionOf(counter, query.terms)
    if (direction) return [counter, direction]
  }
  return [needsTotal ? counters[0] : undefined]
}

const isMissingTable = (error: unknown): boolean => /no such table: (?:main\.)?_page_/.test(textOf(error))

export type FindCounted = (job: Job, selection: Selection, find: Find) => Promise<Found>

/** Finds pages by the counts where they help, and otherwise with `find`. It reports counts that it cannot use. */
export function findCounted(declaration: Declaration, report: (reason: string) => void): FindCounted {
  // The layout that was found last is tried first.
  let layouts = [LAYOUT_2, LAYOUT_1]

  return async (job, { counters, where }, find) => {
    const [counter, direction] = choose(job, counters)
    if (!counter) return find(job)
    for (const layout of layouts) {
      const scope = layout.scope(declaration, counter, where)
      try {
        const { found, isStale } = await attempt(job, scope, direction, find)
        layouts = [...new Set([layout, ...layouts])]
        if (isStale) report(await layout.whyStale(job, declaration))
        return found ?? find(job)
      } catch (error) {
        if (hasTooManyColumns(error)) return find(job)
        if (!isMissingTable(error)) throw error
      }
    }
    report(NOT_INSTALLED)
    return find(job)
  }
}
