// A filter as SQL. Names come from the declaration, and every value is a parameter.
import { demand } from '../../contract/demand.ts'
import type { Comparison, Condition, FilterValue } from '../../contract/filter.ts'
import type { Gathered } from '../gather.ts'
import { gather } from '../gather.ts'
import type { Bind, Spelling } from './engine.ts'
import type { Query, Statement } from './fragments.ts'
import { column } from './fragments.ts'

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

function toSql(condition: Gathered, spelling: Spelling, bind: Bind): string {
  const test = testSql(condition, spelling, bind)
  return 'orNull' in condition && condition.orNull ? `(${test} OR ${column(condition.field)} IS NULL)` : test
}

/** The conditions on `paged`, with their parameters after `earlier`. */
export function where(
  filter: readonly Condition[],
  spelling: Spelling,
  earlier: readonly unknown[],
): Statement {
  const params = [...earlier]
  const bind: Bind = (param) => spelling.placeholder(params.push(param))
  return {
    sql:
      gather(filter)
        .map((condition) => toSql(condition, spelling, bind))
        .join(' AND ') || '1 = 1',
    params,
  }
}

/** The user's query stands in brackets, so a filter can only narrow it. */
export function narrow(query: Query, filter: readonly Condition[]): Query {
  if (filter.length === 0) return query
  const { sql, params } = where(filter, query.engine.spelling, query.params)
  return { ...query, sql: `SELECT * FROM (\n${query.sql}\n) AS paged WHERE ${sql}`, params }
}
