// The `related` option: conditions on a list, whose entries are the rows of another query. For `tags=a`:
//
//   EXISTS (SELECT 1 FROM (SELECT * FROM (the related query) AS paged WHERE paged.tags = 'a') AS entry
//           WHERE paged.id = entry._page_key0)
//
// There is no join, so an item comes once and counts once.

import { demand } from '../../../contract/demand.ts'
import type { Condition } from '../../../contract/filter.ts'
import { isLeaf, leavesOf } from '../../../contract/tree.ts'
import type { Gathered } from '../../filter/gather.ts'
import { gather } from '../../filter/gather.ts'
import type { Engine } from '../engines/engine.ts'
import type { Bind } from '../engines/spelling.ts'
import { embed } from '../statements/embed.ts'
import type { Query } from '../statements/fragments.ts'
import { withNames } from '../statements/fragments.ts'
import { UNPLANNED } from '../statements/reach.ts'
import { withoutSemicolon } from '../statements/scan.ts'
import type { OnList, Test } from './filter.ts'
import { toSql } from './where.ts'

/** For each list, a SELECT of the item's key and then the value. */
export type Related = Readonly<
  Record<string, string | { sql: string; params?: readonly unknown[] | undefined }>
>

export interface List {
  field: string
  key: readonly string[]
  /** Its columns are `_page_key0` and so on, and then one with the field's name. */
  entries: Query
}

/** The part of the check that also holds for an ORM's queries, before they are compiled. */
export function checkRelatedIsObject(related: object): void {
  demand(related?.constructor === Object, 'related', 'an object with a query for each list', related)
}

export function checkRelated(related: Related): void {
  checkRelatedIsObject(related)
  for (const [field, given] of Object.entries(related)) {
    const { sql, params = [] } = typeof given === 'string' ? { sql: given } : { ...given }
    const isQuery = typeof sql === 'string' && sql.trim() && Array.isArray(params)
    demand(isQuery, `related.${field}`, "a SELECT of the item's key and the value, or { sql, params }", given)
  }
}

const keyName = (_: string, at: number): string => `_page_key${at}`

function toList(field: string, given: Related[string], key: readonly string[], engine: Engine): List {
  const { sql, params = [] } = typeof given === 'string' ? { sql: given } : given
  const names = [...key.map(keyName), field]
  const named =
    withNames(engine, withoutSemicolon(sql, engine.spelling.token), names) +
    (engine.demandWidth?.(names.length) ?? '')
  return { field, key, entries: { engine, terms: [], reach: UNPLANNED, sql: named, params: [...params] } }
}

/** The lists that a filter names. */
export function listsIn(
  filter: readonly Test[],
  related: Related,
  key: readonly string[],
  engine: Engine,
): List[] {
  const named = leavesOf(filter).flatMap(({ field }) => field)
  return Object.entries(related).flatMap(([field, given]) =>
    named.includes(field) ? toList(field, given, key, engine) : [],
  )
}

/** No index has the values that these take out of an array. */
const UNPACKS = /\b(?:jsonb?_(?:each|tree|table|array_elements)\w*|unnest)\s*\(/i

/** The test that one of the item's entries passes. */
function someEntry({ field, key, entries }: List, condition: Condition): OnList {
  const { engine } = entries
  const passing = (bind: Bind, mark = (sql: string): string => sql): string =>
    `FROM (${embed(`related.${field}`, entries, engine, bind)}) AS paged WHERE ${mark(toSql(condition, engine.spelling, bind))}`
  const isOwn = key.map((name, at) =>
    engine.prefer(`${engine.spelling.column(name)} = entry.${keyName(name, at)}`),
  )
  const hasIndex = (condition.op === 'eq' || condition.op === 'in') && !UNPACKS.test(entries.sql)
  return {
    op: 'list',
    field,
    entries,
    condition,
    write: (bind) =>
      `EXISTS (SELECT 1 FROM (SELECT * ${passing(bind)}) AS entry WHERE ${isOwn.join(' AND ')})`,
    lookUp: hasIndex
      ? { fields: key, write: (bind) => `SELECT ${key.map(keyName)} ${passing(bind, engine.prefer)}` }
      : undefined,
  }
}

function onList(list: List, test: Gathered): Test {
  const { field } = list
  const oneOf = (value: Extract<Condition, { op: 'in' }>['value']): Test =>
    someEntry(list, { field, op: 'in', value })
  if (test.op === 'notIn') return { op: 'not', of: oneOf(test.value) }
  // An item without entries has an empty list, which is not null.
  if (test.op === 'isNull') return test.value ? oneOf([]) : { op: 'not', of: oneOf([]) }
  return someEntry(list, test)
}

/** The filter, with each condition on a list as a test of its entries. `engine` knows the types of those. */
export function withLists(filter: readonly Test[], lists: readonly List[], engine: Engine): Test[] {
  const byField = new Map(
    lists.map((list) => [list.field, { ...list, entries: { ...list.entries, engine } }]),
  )
  const isList = (field: string): boolean => byField.has(field)
  const listOf = (field: string): List => byField.get(field) as List

  function inSearch({ field, value }: Extract<Condition, { op: 'search' }>): Test {
    const columns = field.filter((name) => !isList(name))
    const inLists = field
      .filter(isList)
      .map((name) => someEntry(listOf(name), { field: name, op: 'contains', value }))
    return {
      op: 'or',
      of: columns.length > 0 ? [{ field: columns, op: 'search', value }, ...inLists] : inLists,
    }
  }
  const namesList = (test: Test): boolean => leavesOf([test]).some(({ field }) => [field].flat().some(isList))
  function changed(test: Test | Gathered): Test {
    if (test.op === 'and') return { op: 'and', of: changeAll(test.of) }
    if (test.op === 'or') return { op: 'or', of: test.of.flatMap((choice) => changeAll([choice])) }
    if (!isLeaf(test)) return { op: 'not', of: changed(test.of) }
    if (test.op === 'search') return inSearch(test)
    return onList(listOf(test.field), test as Gathered)
  }
  const changeAll = (tests: readonly Test[]): Test[] => [
    ...tests.filter((test) => !namesList(test)),
    ...gather(tests.filter(namesList)).map(changed),
  ]
  return changeAll(filter)
}

/** How many entries must be sought to test one item. */
export function seeksFor(filter: readonly Test[]): number {
  const tests = leavesOf(filter).filter((test) => test.op === 'list')
  return tests.reduce((sum, { condition }) => sum + ([condition.value].flat().length || 1), 0)
}
