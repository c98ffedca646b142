// A filter as the planner has it: the client's conditions, with its searches and lists turned into SQL of their own.

import type { Condition } from '../../../contract/filter.ts'
import type { Gathered } from '../../filter/gather.ts'
import type { Bind } from '../engines/spelling.ts'
import type { Bound, Query } from '../statements/fragments.ts'

/** Some columns, and a SELECT of the values to find in them. */
export interface LookUp {
  fields: readonly string[]
  write(bind: Bind): string
  /** No two of its values can find the same row. */
  isDistinct?: boolean | undefined
}

/** A condition that is written in SQL, by the user or by us. */
interface OwnSql {
  op: 'sql'
  field: ''
  /** Where it bounds a column at one end. */
  bound?: Bound
  /** Where it is of the form `column IN (values)`. */
  lookUp?: LookUp | undefined
  write(bind: Bind): string
}

/** One of the item's entries in a list passes a condition. */
export interface OnList {
  op: 'list'
  field: string
  /** The entries of every item. */
  entries: Query
  condition: Condition
  /** The keys of the items that pass, where an index finds them. */
  lookUp: LookUp | undefined
  write(bind: Bind): string
}

/** A part of a filter. */
export type Test =
  | Condition
  | OwnSql
  | OnList
  | { op: 'and'; of: readonly Test[] }
  | { op: 'or'; of: readonly Test[] }
  | { op: 'not'; of: Test }

export interface Filter {
  /** The conditions that the database must find its rows by. */
  leading: readonly Test[]
  others: readonly Test[]
}

export const testsOf = ({ leading, others }: Filter): Test[] => [...leading, ...others]

/** The end of a column that a condition cuts off, whether or not an index can seek by it. */
export function boundOf(test: Gathered | Test): Bound | undefined {
  if (test.op === 'sql') return test.bound
  if (test.op === 'isNull') return test.value ? undefined : { field: test.field, end: 'lower' }
  if (test.op === 'gt' || test.op === 'gte') return { field: test.field, end: 'lower' }
  return test.op === 'lt' || test.op === 'lte' ? { field: test.field, end: 'upper' } : undefined
}
