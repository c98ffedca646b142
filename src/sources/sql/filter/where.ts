// A filter as SQL. Names come from the declaration, and every value is a parameter.

import { demand } from '../../../contract/demand.ts'
import type { Comparison, FilterValue } from '../../../contract/filter.ts'
import { isLeaf } from '../../../contract/tree.ts'
import type { Gathered } from '../../filter/gather.ts'
import { gather } from '../../filter/gather.ts'
import type { Engine } from '../engines/engine.ts'
import type { Bind, Spelling } from '../engines/spelling.ts'
import { same } from '../names.ts'
import type { Bound, Statement } from '../statements/fragments.ts'
import type { Filter, Test } from './filter.ts'
import { boundOf } from './filter.ts'

const OPERATORS: Record<Exclude<Comparison, 'ne'>, string> = {
  eq: '=',
  lt: '<',
  lte: '<=',
  gt: '>',
  gte: '>=',
}

function amongSql(name: string, values: readonly FilterValue[], spelling: Spelling, bind: Bind): string {
  const [first, second] = values
  if (second !== undefined) return spelling.among(name, values, bind)
  return first === undefined ? '1 = 0' : spelling.compare(name, '=', first, bind)
}

/** For a NOT IN, SQLite reads the list again at each row, to see whether it has a NULL. */
function notAmongSql(name: string, values: readonly FilterValue[], spelling: Spelling, bind: Bind): string {
  const isNot = (some: readonly FilterValue[]): string => `NOT (${amongSql(name, some, spelling, bind)})`
  if (values.length < 2) return isNot(values)
  return `CASE WHEN ${amongSql(name, values, spelling, bind)} THEN 1 = 0 ELSE ${isNot(values.slice(0, 1))} END`
}

function testSql(condition: Gathered, spelling: Spelling, bind: Bind): string {
  const { column } = spelling
  if (condition.op === 'search')
    return spelling.match(condition.field.map(column), { op: 'contains', value: condition.value }, bind)
  const name = column(condition.field)
  switch (condition.op) {
    case 'isNull':
      return condition.value ? spelling.isNull(name) : `${name} IS NOT NULL`
    case 'in':
      return amongSql(name, condition.value, spelling, bind)
    // A value can stand for a range, as a date does for its millisecond.
    case 'ne':
      return notAmongSql(name, [condition.value], spelling, bind)
    case 'notIn':
      return notAmongSql(name, condition.value, spelling, bind)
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

export function toSql(test: Gathered | Test, spelling: Spelling, bind: Bind): string {
  const { column, isNull } = spelling
  const write = (part: Gathered | Test): string => toSql(part, spelling, bind)
  if (test.op === 'sql' || test.op === 'list') return test.write(bind)
  if (test.op === 'and') return `(${gather(test.of).map(write).join(' AND ')})`
  if (test.op === 'or') return `(${test.of.map(write).join(' OR ')})`
  if (test.op === 'not') {
    // A missing value fails a text match and its opposite, but a search that finds nothing in it has failed.
    const field =
      isLeaf(test.of) && test.of.op !== 'list' && typeof test.of.field === 'string' && test.of.field
    return `(${field ? `${column(field)} IS NOT NULL AND ` : ''}NOT coalesce(${write(test.of)}, 1 = 0))`
  }
  const sql = testSql(test, spelling, bind)
  return 'orNull' in test && test.orNull ? `(${sql} OR ${isNull(column(test.field))})` : sql
}

/**
 * The conditions on `paged`, with their parameters after `earlier`. A database seeks by one bound at each end of a
 * column. `passed` is the one that a cursor takes the place of, so the filter's is written where it cannot be used.
 */
export function where(
  { leading, others }: Filter,
  engine: Engine,
  earlier: readonly unknown[],
  passed?: Bound,
): Statement {
  const { spelling, prefer } = engine
  const params = [...earlier]
  const bind: Bind = (param) => spelling.placeholder(params.push(param))
  function write(test: Gathered | Test, isLeading: boolean): string {
    const [sql, bound] = [toSql(test, spelling, bind), boundOf(test)]
    if (bound && bound.end === passed?.end && same(bound.field, passed.field))
      return `coalesce(${sql}, 1 = 0)`
    return isLeading ? prefer(sql, bound ? 'range' : 'equal') : sql
  }
  const all = [
    ...leading.map((test) => write(test, true)),
    ...gather(others).map((test) => write(test, false)),
  ]
  return { sql: all.join(' AND ') || '1 = 1', params }
}
