// A query of few rows. The database must start from the conditions that make them few, and test the others afterwards.

import type { Bind } from '../engines/spelling.ts'
import type { Query } from '../statements/fragments.ts'
import { orderIfIndexed } from '../statements/fragments.ts'
import { FEW } from '../statements/reach.ts'
import type { Filter, LookUp, Test } from './filter.ts'
import { named, narrow, OWN } from './narrow.ts'
import { toSql } from './where.ts'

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
