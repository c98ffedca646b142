// A filter as SQL. Names come from the declaration, and every value is a parameter.

import { demand } from '../../../contract/demand.ts'
import type { Comparison, Condition, FilterValue } from '../../../contract/filter.ts'
import { isLeaf } from '../../../contract/tree.ts'
import type { Gathered } from '../../filter/gather.ts'
import { gather } from '../../filter/gather.ts'
import type { Bind, Engine, Spelling } from '../engines/engine.ts'
import type { Query, Statement } from '../statements/fragments.ts'
import { column } from '../statements/fragments.ts'

/** A condition that the user wrote in SQL. */
interface OwnSql {
  op: 'sql'
  field: ''
  write(bind: Bind): string
}

/** A part of a filter. */
export type Test =
  | Condition
  | OwnSql
  | { op: 'and'; of: readonly Test[] }
  | { op: 'or'; of: readonly Test[] }
  | { op: 'not'; of: Test }

export interface Filter {
  /** The conditions that the database must find its rows by. */
  leading: readonly Test[]
  others: readonly Test[]
}

const OPERATORS: Record<Comparison, string> = { eq: '=', ne: '<>', lt: '<', lte: '<=', gt: '>', gte: '>=' }

function amongSql(name: string, values: readonly FilterValue[], spelling: Spelling, bind: Bind): string {
  const [first, second] = values
  if (second !== undefined) return spelling.among(name, values, bind)
  return first === undefined ? '1 = 0' : spelling.compare(name, '=', first, bind)
}

function testSql(condition: Gathered, spelling: Spelling, bind: Bind): string {
  if (condition.op === 'search')
    return spelling.match(condition.field.map(column), { op: 'contains', value: condition.value }, bind)
  const name = column(condition.field)
  switch (condition.op) {
    case 'isNull':
      return `${name} IS ${condition.value ? '' : 'NOT '}NULL`
    case 'in':
      return amongSql(name, condition.value, spelling, bind)
    case 'notIn':
      return `NOT (${amongSql(name, condition.value, spelling, bind)})`
    case 'contains':
    case 'startsWith':
    case 'endsWith':
    case 'eqIgnoreCase':
      return spelling.match([name], condition, bind)
    default:
      // A page can be made by hand.
      demand(Object.hasOwn(OPERATORS, condition.op), "a filter's op", 'a known operator', condition.op)
      return spelling.compare(name, OPERATORS[condition.op], condition.value, bind)
  }
}

function toSql(test: Gathered | Test, spelling: Spelling, bind: Bind): string {
  const write = (part: Gathered | Test): string => toSql(part, spelling, bind)
  if (test.op === 'sql') return test.write(bind)
  if (test.op === 'and') return `(${gather(test.of).map(write).join(' AND ')})`
  if (test.op === 'or') return `(${test.of.map(write).join(' OR ')})`
  if (test.op === 'not') {
    // A missing value fails a text match and its opposite, but a search that finds nothing in it has failed.
    const field = isLeaf(test.of) && typeof test.of.field === 'string' && test.of.field
    return `(${field ? `${column(field)} IS NOT NULL AND ` : ''}NOT coalesce(${write(test.of)}, 1 = 0))`
  }
  const sql = testSql(test, spelling, bind)
  return 'orNull' in test && test.orNull ? `(${sql} OR ${column(test.field)} IS NULL)` : sql
}

/** The conditions on `paged`, with their parameters after `earlier`. */
export function where({ leading, others }: Filter, engine: Engine, earlier: readonly unknown[]): Statement {
  const { spelling, prefer } = engine
  const params = [...earlier]
  const bind: Bind = (param) => spelling.placeholder(params.push(param))
  const write = (test: Gathered | Test): string => toSql(test, spelling, bind)
  // A range is not marked, so that a cursor's own bound goes before it.
  const isRange = (test: Test): boolean => (test.op === 'isNull' ? !test.value : /^[lg]te?$/.test(test.op))
  const lead = (test: Test): string => (isRange(test) ? write(test) : prefer(write(test)))
  return {
    sql: [...leading.map(lead), ...gather(others).map(write)].join(' AND ') || '1 = 1',
    params,
  }
}

/**
 * The user's query stands in brackets, so a filter can only narrow it. Where the leading conditions leave few
 * rows, they get brackets of their own that the database cannot see into, or it might start from another index.
 */
export function narrow(query: Query, filter: Filter, isFew = false): Query {
  const { leading, others } = filter
  if (isFew) {
    const few = narrow(query, { leading, others: [] })
    return narrow({ ...few, sql: `${few.sql} ${query.engine.fence}` }, { leading: [], others })
  }
  if (leading.length + others.length === 0) return query
  const { sql, params } = where(filter, query.engine, query.params)
  return { ...query, sql: `SELECT * FROM (\n${query.sql}\n) AS paged WHERE ${sql}`, params }
}
