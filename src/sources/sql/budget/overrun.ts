// The budget rests on the user's indexes being there. Where the driver says what it has read, that is checked.

import { leavesOf } from '../../../contract/tree.ts'
import { warnOnce } from '../../warn-once.ts'
import type { SqlOptions } from '../options.ts'
import type { Job } from '../plan/job.ts'
import { allTokens } from '../statements/scan.ts'
import type { Budget } from './budget.ts'
import { usedBy } from './route.ts'
import { allowance } from './shares.ts'

/** A table follows each FROM and JOIN, and each comma in a FROM's list. */
function tablesIn(sql: string): number {
  const isInFrom = [false]
  let tables = 0
  for (const token of allTokens(sql).map((text) => text.toLowerCase())) {
    if (token === '(') isInFrom.unshift(false)
    else if (token === ')') isInFrom.shift()
    else if (/^(?:select|from|where|group|window|order|limit)$/.test(token)) isInFrom[0] = token === 'from'
    if (token === 'from' || token === 'join' || (token === ',' && isInFrom[0])) tables++
  }
  return Math.max(1, tables)
}

/** The columns of each index that the request may have relied on. */
function indexesOf({ order }: Job, { ordered, routes }: Budget): string[] {
  const used = [
    ...(ordered ? [ordered] : []),
    ...routes.filter(
      (route) => route.rest.length < (ordered?.rest.length ?? 0) || (!ordered && usedBy(route).length > 0),
    ),
  ]
  const lists = used.length > 0 ? used.map(({ columns }) => columns) : [order.key.map(({ field }) => field)]
  return [...new Set(lists.map((columns) => `(${columns.join(', ')})`))]
}

export function checkOverrun(job: Job, { sql, onOverrun }: SqlOptions): void {
  const { budget, driver, page } = job
  const read = driver.rowsRead?.() ?? 0
  if (!budget || read <= allowance(budget.rows, page)) return
  const leaves = leavesOf(budget.request.filter)
  // The index of a search is a table too.
  const searches = leaves.filter(({ op }) => op === 'sql').length
  const lists = new Map(
    leaves.flatMap((test) => (test.op === 'list' ? [[test.field, test.entries.sql]] : [])),
  )
  // The text of each has a FROM of ours too.
  const related = [...lists.values()].reduce((sum, entries) => sum + tablesIn(entries) - 1, 0)
  const most = allowance(budget.rows, page) * (tablesIn(sql) + searches + related)
  if (read <= most) return
  const advice =
    `An index on ${indexesOf(job, budget).join(' or ')} is probably missing, with the columns that your query fixes before those. ` +
    'If it is there, look for a condition or an order on a joined table (select the key from a link table), a subquery ' +
    'that reads many rows, or statistics that are older than an index.'
  const forLists = [...lists.keys()].map(
    (field) =>
      `The table of related.${field} needs an index on its key and value, and one on its value and key. Otherwise: `,
  )
  const reason = `a request read ${read} rows, and maxRowsRead allows ${most}. ${forLists.join('')}${advice}`
  if (onOverrun) onOverrun(reason)
  else warnOnce(reason, advice)
}
