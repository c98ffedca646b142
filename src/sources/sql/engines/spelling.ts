import type { FilterValue, TextTest } from '../../../contract/filter.ts'
import type { Sort } from '../../../contract/page.ts'

/** Adds a parameter, and gives its placeholder. */
export type Bind = (param: unknown) => string

/** How an engine spells the parts of a statement that hold no value. */
export interface Syntax {
  quote(name: string): string
  /** A column of the user's query, which is known as `paged`. */
  column(field: string): string
  isNull(column: string): string
  orderTerm(term: Sort): string
  /** A table of a WITH, which is planned anew wherever it is used. */
  table(name: string, sql: string): string
  /** Matches each token of a user's SQL, if it has other comments or quotes than the standard's. */
  token?: RegExp
}

/** The same, with conditions. Each function calls `bind` in the order of its text. */
export interface Spelling extends Syntax {
  placeholder(position: number): string
  /** For a database whose drivers do not always keep a parameter as text: what the `search` option binds by. */
  value?(value: unknown, bind: Bind): string
  compare(column: string, operator: string, value: FilterValue, bind: Bind): string
  /** There are two values or more, all of one type. */
  among(column: string, values: readonly FilterValue[], bind: Bind): string
  /** At least one of the columns matches. */
  match(columns: readonly string[], test: TextTest, bind: Bind): string
  /** A SELECT of the values, for a database that must be made to look each one up. */
  listed?(values: readonly FilterValue[], bind: Bind): string
  /** For a database whose comparisons are all known: whether no two of the values can be equal to one stored value. */
  areDistinct?(values: readonly FilterValue[]): boolean
  /** How many rows it costs to read a list for `among`. */
  costOf?(values: readonly FilterValue[]): number
  /**
   * For a database whose indexes do not order dates: a bound on the stored values that can mean this date, or one
   * beyond it. `column` is the least of the stored values for a lower bound, and the greatest for an upper one.
   */
  looseBound?(column: string, end: 'lower' | 'upper', date: Date, bind: Bind): string
}
