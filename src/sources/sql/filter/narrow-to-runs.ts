// An index has no order across the values of a list. So each value's run is a table of its own, and those are merged.

import type { FilterValue } from '../../../contract/filter.ts'
import type { Bind } from '../engines/spelling.ts'
import type { Bound, Query } from '../statements/fragments.ts'
import { unionAll } from '../statements/fragments.ts'
import type { Test } from './filter.ts'
import { OWN } from './narrow.ts'
import { toSql, where } from './where.ts'

/** The value of one run. It is NULL if an earlier value has the same rows, as 'a' has those of 'A' under a collation. */
function ofRun(query: Query, field: string, values: readonly FilterValue[], fixed: readonly Test[]): Test {
  const { spelling, prefer, operand, limit } = query.engine
  const own: Test = { field, op: 'eq', value: values.at(-1) as FilterValue }
  const earlier = values.slice(0, -1)
  if (earlier.length === 0 || spelling.areDistinct?.(values)) return own
  function write(bind: Bind): string {
    const isOld = toSql({ field, op: 'in', value: earlier }, spelling, bind)
    const tests = [...fixed, own].map((test) => prefer(toSql(test, spelling, bind)))
    const first = `SELECT * FROM ${OWN} AS paged WHERE ${tests.join(' AND ')} ${limit(1)}`
    const name = operand(spelling.column(field))
    return `${name} = (SELECT CASE WHEN ${isOld} THEN NULL ELSE ${name} END FROM (${first}) AS paged)`
  }
  return { op: 'sql', field: '', write }
}

/** The rows of a short list of values, as one run of an index for each. `query` is `named`. */
export function narrowToRuns(
  query: Query,
  list: { field: string; value: readonly FilterValue[] },
  fixed: readonly Test[],
  rangeFor: (run: readonly Test[]) => Test[],
  passed?: Bound,
): { query: Query; runs: string[] } {
  const values = [...new Set(list.value)]
  const runs = values.map((_, at) => `_page_part${at}`)
  let { tables, params } = query
  for (const [at, run] of runs.entries()) {
    const picked = [...fixed, ofRun(query, list.field, values.slice(0, at + 1), fixed)]
    const tests = where(
      { leading: [...picked, ...rangeFor(picked)], others: [] },
      query.engine,
      params,
      passed,
    )
    tables += `${query.engine.spelling.table(run, `SELECT * FROM ${OWN} AS paged WHERE ${tests.sql}`)}, `
    params = tests.params
  }
  const past = (bound: Bound): Query => narrowToRuns(query, list, fixed, rangeFor, bound).query
  const sql = unionAll(runs.map((run) => `SELECT * FROM ${run}`))
  return { query: { ...query, tables, params, past, sql }, runs }
}
