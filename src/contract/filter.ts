import { PaginationError } from './error.ts'

/** A value of the type that its field was declared with. */
export type FilterValue = string | number | bigint | boolean | Date

interface Test<Op, Value, Field = string> {
  readonly field: Field
  readonly op: Op
  readonly value: Value
}

export type Comparison = 'eq' | 'ne' | 'lt' | 'lte' | 'gt' | 'gte'

/** These ignore letter case, unless the condition has `matchCase`. */
export type TextMatch = 'contains' | 'startsWith' | 'endsWith' | 'eqIgnoreCase'

/** One thing that must hold for an item. A missing value passes no test but `isNull`. */
export type Condition =
  | Test<Comparison, FilterValue>
  | Test<'in', readonly FilterValue[]>
  | Test<'isNull', boolean>
  | (Test<TextMatch, string> & { readonly matchCase?: true })
  /** At least one of the fields contains the text. */
  | Test<'search', string, readonly string[]>

export const invalidFilter = (detail: string): PaginationError =>
  new PaginationError('invalid_filter', detail)
