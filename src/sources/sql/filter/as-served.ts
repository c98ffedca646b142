// PostgreSQL holds values more finely than JavaScript, and a value that was served must still mean its row.

import { finerDigits } from '../../../contract/date.ts'
import type { Condition, FilterValue } from '../../../contract/filter.ts'
import { Millisecond } from '../engines/postgres/spelling.ts'
import type { Driver } from '../plan/job.ts'
import type { Query } from '../statements/fragments.ts'
import { column, TOTAL, withRows } from '../statements/fragments.ts'
import { checkRows } from '../statements/rows.ts'
import type { Test } from './where.ts'
import { mapTests } from './where.ts'

/** Asks for a date of the column's type, without reading a row, to see what the driver makes of it. */
async function givesDates(driver: Driver, query: Query, field: string): Promise<boolean> {
  if (driver.givesDates) return driver.givesDates(field)
  const sample = `coalesce((SELECT ${column(field)} FROM _page_rows AS paged LIMIT 0), '2000-01-01')`
  const sql = `${withRows(query)} SELECT ${sample} AS sample, NULL AS ${TOTAL}`
  const [rows] = await driver.run([{ sql, params: query.params }])
  return checkRows(rows)[0]?.sample instanceof Date
}

const isWholeMillisecond = (value: FilterValue): value is Date => value instanceof Date && !finerDigits(value)

/**
 * The filter with all the digits of its numbers. Where the driver gives a `Date`, a row at 10:00:00.1239 is
 * served as 10:00:00.123, so that date stands for its whole millisecond.
 */
export function asServed(driver: Driver, query: Query, filter: readonly Test[]): Promise<Test[]> {
  const asked = new Map<string, boolean>()
  return mapTests(filter, async (condition) => {
    const field = `${condition.field}`
    const values = [condition.value].flat()
    const endMatters = condition.op !== 'gte' && condition.op !== 'lt' && values.some(isWholeMillisecond)
    if (endMatters && !asked.has(field)) asked.set(field, await givesDates(driver, query, field))
    const exact = 'exact' in condition ? condition.exact : undefined
    const served = values.map(
      (value, at) =>
        exact?.[at] ?? (asked.get(field) && isWholeMillisecond(value) ? new Millisecond(value) : value),
    )
    return { ...condition, value: condition.op === 'in' ? served : served[0] } as Condition
  })
}
