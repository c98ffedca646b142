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

export interface TextTest {
  readonly op: TextMatch
  readonly value: string
  readonly matchCase?: true
  /** The positions in `value`, counted in code points, where any one character matches. */
  readonly wildcards?: readonly number[]
}

interface Exact {
  /** The client's text for each value, if one of them has more digits than a number holds. */
  readonly exact?: readonly string[]
}

/** One thing that must hold for an item. A missing value passes only `isNull`, and a test that has `orNull`. */
export type Condition =
  | (Test<Comparison, FilterValue> & Exact & { readonly orNull?: true })
  | (Test<'in', readonly FilterValue[]> & Exact)
  | Test<'isNull', boolean>
  | (Test<TextMatch, string> & TextTest)
  /** At least one of the fields contains the text. With `isPartial`, they are only some of the search fields. */
  | (Test<'search', string, readonly string[]> & { readonly isPartial?: true })

/**
 * A tree of conditions. An `and` or `or` has two parts or more. `not` stands only before a text match, where a
 * missing value fails both, or before a search, which it then passes.
 */
export type Logic =
  | Condition
  | { readonly op: 'and'; readonly of: readonly Logic[] }
  | { readonly op: 'or'; readonly of: readonly Logic[] }
  | { readonly op: 'not'; readonly of: Extract<Condition, { op: TextMatch | 'search' }> }

export const invalidFilter = (detail: string): PaginationError =>
  new PaginationError('invalid_filter', detail)

export const noFilters = (): PaginationError => invalidFilter('This collection cannot be filtered.')
