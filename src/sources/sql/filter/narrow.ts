// The user's query with some conditions. It always stands in brackets, so that they can only narrow it.

import type { FilterValue } from '../../../contract/filter.ts'
import type { Bind } from '../engines/engine.ts'
import type { Bound, Query } from '../statements/fragments.ts'
import { orderIfIndexed, unionAll } from '../statements/fragments.ts'
import { FEW } from '../statements/reach.ts'
import type { Filter, LookUp, Test } from './where.ts'
import { toSql, where } from './where.ts'

/** The user's query, for a condition that looks into it. */
export const OWN = '_page_own'

export function narrow(query: Query, filter: Filter, passed?: Bound): Query {
  if (filter.leading.length + filter.others.length === 0) return query
  const { sql, params } = where(filter, query.engine, query.params, passed)
  const past = (bound: Bound): Query => narrow(query, filter, bound)
  return { ...query, sql: `SELECT * FROM (\n${query.sql}\n) AS paged WHERE ${sql}`, params, past }
}

/** The same, where the conditions can name the query as `OWN`. */
export const named = (query: Query): Query => ({
  ...query,
  tables: `${query.engine.spelling.table(OWN, query.sql)}, `,
  sql: `SELECT * FROM ${OWN}`,
})

/** For a query of few rows. They get brackets that the database cannot see into, or it might start from another index. */
export function narrowFew(few: Query, others: readonly Test[]): Query {
  const sql = `SELECT * FROM (\n${few.sql}\n) AS paged ${orderIfIndexed(few)} ${few.engine.fence}`
  return { ...narrow({ ...few, sql }, { leading: [], others }), past: undefined, reach: FEW }
}

function lookUpOf(test: Test, { engine }: Query): LookUp | undefined {
  const { listed, areDistinct } = engine.spelling
  if (!listed) return undefined
  if (test.op === 'sql' || test.op === 'list') return test.lookUp
  if (test.op !== 'in' || test.value.length < 2 || typeof test.value[0] === 'object') return undefined
  const values = [...new Set(test.value)]
  return { fields: [test.field], write: (bind) => listed(values, bind), isDistinct: areDistinct?.(values) }
}

/** MariaDB starts from the entries of an IN, but tests an EXISTS on every item. */
function byKeys(test: Test, { engine: { spelling } }: Query): Test {
  if (test.op !== 'list' || !test.lookUp || spelling.listed) return test
  const { fields, write } = test.lookUp
  return { op: 'sql', field: '', write: (bind) => `(${fields.map(spelling.column)}) IN (${write(bind)})` }
}

/** SQLite works out the whole of such a query for a join, but only a part of it for an IN. */
const IS_COMPUTED = /\b(?:group\s+by|union)\b/i

/**
 * The rows of a list of keys, of a search, or of an entry. With an IN, SQLite weighs the list against the user's own conditions,
 * and by old statistics it may read a whole tenant. A CROSS JOIN leaves it no choice.
 */
export function narrowBy(query: Query, leading: readonly Test[]): Query {
  const list = leading.find((test) => lookUpOf(test, query))
  if (!list || IS_COMPUTED.test(query.sql))
    return narrow(query, { leading: leading.map((test) => byKeys(test, query)), others: [] })
  const { fields, write, isDistinct } = lookUpOf(list, query) as LookUp
  const others = leading.filter((test) => test !== list)
  const { engine } = query
  const { column, table } = engine.spelling
  const params = [...query.params]
  const bind: Bind = (param) => engine.spelling.placeholder(params.push(param))
  const names = fields.map((_, at) => `_page_value${at}`)
  const isListed = fields.map((field, at) => engine.prefer(`${column(field)} = +listed.${names[at]}`))
  function rowsOf(values: string): string {
    const tests = [...isListed, ...others.map((test) => toSql(test, engine.spelling, bind))]
    return `FROM ${values} AS listed CROSS JOIN ${OWN} AS paged WHERE ${tests.join(' AND ')}`
  }
  const tables = `${named(query).tables}${table(`_page_list(${names})`, write(bind))}, `
  // Under a collation 'a' and 'A' can find one row, so the values are first replaced by those that they find.
  const found = fields.map((field, at) => `${column(field)} AS ${names[at]}`)
  const values = isDistinct ? '_page_list' : `(SELECT DISTINCT ${found} ${rowsOf('_page_list')})`
  return { ...query, tables, sql: `SELECT paged.* ${rowsOf(values)}`, params }
}

/** For a filter whose leading conditions leave only a few rows. */
export const narrowToFew = (query: Query, { leading, others }: Filter): Query =>
  narrowFew(narrowBy(query, leading), others)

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
