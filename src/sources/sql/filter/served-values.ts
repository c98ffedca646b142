import { mapLeavesInTurn } from '../../../contract/tree.ts'
import type { Driver } from '../plan/job.ts'
import type { Query } from '../statements/fragments.ts'
import { column, TOTAL, withRows } from '../statements/fragments.ts'
import { checkRows } from '../statements/rows.ts'
import type { Test } from './where.ts'

/** Asks for a date of the column's type, without reading a row, to see what the driver makes of it. */
async function givesDates(driver: Driver, query: Query, field: string): Promise<boolean> {
  if (driver.givesDates) return driver.givesDates(field)
  const sample = `coalesce((SELECT ${column(field)} FROM _page_rows AS paged LIMIT 0), '2000-01-01')`
  const sql = `${withRows(query)} SELECT ${sample} AS sample, NULL AS ${TOTAL}`
  const [rows] = await driver.run([{ sql, params: query.params, isSample: true }])
  return checkRows(rows)[0]?.sample instanceof Date
}

/** The filter, with values that find the rows which they were served from. */
export async function withServedValues(
  filter: readonly Test[],
  driver: Driver,
  query: Query,
): Promise<readonly Test[]> {
  const { asServed } = driver.engine
  if (!asServed) return filter
  const answers = new Map<string, Promise<boolean>>()
  function askOnce(field: string): Promise<boolean> {
    const answer = answers.get(field) ?? givesDates(driver, query, field)
    answers.set(field, answer)
    return answer
  }
  return mapLeavesInTurn(filter, async (leaf) =>
    leaf.op === 'sql' || leaf.op === 'list' ? leaf : asServed(leaf, () => askOnce(`${leaf.field}`)),
  )
}
