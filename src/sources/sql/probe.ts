import type { Driver } from './driver.ts'
import type { Probe } from './engines/engine.ts'
import type { Query } from './statements/fragments.ts'
import { TOTAL, withRows } from './statements/fragments.ts'
import { checkRows, totalColumnOf } from './statements/rows.ts'

export function toProbe(driver: Driver, query: Query): Probe {
  async function readBy(sql: string, params: readonly unknown[]): Promise<unknown> {
    const [rows] = await driver.run([{ sql, params: [...query.params, ...params] }])
    return totalColumnOf(checkRows(rows))
  }
  return {
    sql: query.sql,
    placeholder: query.engine.spelling.placeholder(query.params.length + 1),
    read: (expression, params) => readBy(`${withRows(query)} SELECT ${expression} AS ${TOTAL}`, params),
    readBy,
  }
}
