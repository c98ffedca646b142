import { mapLeavesInTurn } from '../../../contract/tree.ts'
import type { Driver } from '../driver.ts'
import type { Dates } from '../engines/engine.ts'
import type { Query } from '../statements/fragments.ts'
import { TOTAL, withRows } from '../statements/fragments.ts'
import { checkRows } from '../statements/rows.ts'
import type { Test } from './filter.ts'

/** Asks for a date of the column's type, without reading a row, to see what the driver makes of it. */
async function datesOf(driver: Driver, query: Query, field: string): Promise<Dates> {
  if (driver.givesDates) return driver.givesDates(field) ? 'utc' : 'text'
  const { served, spelling } = driver.engine
  const sample = served?.sample(`(SELECT ${spelling.column(field)} FROM _page_rows AS paged LIMIT 0)`)
  const sql = `${withRows(query)} SELECT ${sample} AS sample, NULL AS ${TOTAL}`
  const [rows] = await driver.run([{ sql, params: query.params, isSample: true }])
  return checkRows(rows)[0]?.sample instanceof Date ? 'driver' : 'text'
}

/** The filter, with values that find the rows which they were served from. */
export async function withServedValues(
  filter: readonly Test[],
  driver: Driver,
  query: Query,
): Promise<readonly Test[]> {
  const { served } = driver.engine
  if (!served) return filter
  const answers = new Map<string, Promise<Dates>>()
  function askOnce(field: string): Promise<Dates> {
    const answer = answers.get(field) ?? datesOf(driver, query, field)
    answers.set(field, answer)
    return answer
  }
  return mapLeavesInTurn(filter, async (leaf) =>
    leaf.op === 'sql' || leaf.op === 'list' ? leaf : served.condition(leaf, () => askOnce(`${leaf.field}`)),
  )
}
