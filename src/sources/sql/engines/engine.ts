import type { Condition, FilterValue, TextTest } from '../../../contract/filter.ts'
import type { Value } from '../../keyset/value.ts'

/** A value in SQL: an expression, and the parameter that it holds if it holds one. */
export interface Binding {
  sql: string
  params: [] | [unknown]
}

/** Adds a parameter, and gives its placeholder. */
export type Bind = (param: unknown) => string

/** How an engine spells conditions. Each function calls `bind` in the order of its text. */
export interface Spelling {
  placeholder(position: number): string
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

/** Reads one value about the user's query, which the expression knows as `_page_rows`. */
export interface Probe {
  /** The query's text. */
  sql: string
  /** For the first of `params`. */
  placeholder: string
  read(expression: string, params: readonly unknown[]): Promise<unknown>
}

/** A client's value, as it will be compared with a column. */
export interface Sent {
  field: string
  text: string
  /** The type that it is cast to. Default: the column's. */
  as?: string | undefined
}

/** For a database that fails on a value which is not of its column's type. */
export interface Typed {
  /** Those values of a condition, or of a cursor, that might not fit. */
  sentFor(condition: Condition): Sent[]
  sentAs(field: string, value: Value | undefined): Sent[]
  /** Finds one that does not fit, by statements that do not fail. It may miss some. */
  screen(sent: readonly Sent[], probe: Probe): Promise<Sent | undefined>
  /** Whether an error could mean that a bound value does not fit its column. */
  rejectsValue(error: unknown): boolean
  /** The position of the parameter that such an error is about, from 1, or 0 if it does not say. */
  rejectedParam(error: unknown, params: readonly unknown[]): number
}

/** What a database should seek by: one value, a cursor's bound, one that must outdo the user's own, or a filter's. */
export type Preferred = 'equal' | 'cursor' | 'contested' | 'range'

/** All that differs between databases. Each has a folder beside this file. */
export interface Engine {
  name: string
  spelling: Spelling
  /** Whether NULL sorts after every value, ascending. */
  nullsLast: boolean
  /** Whether UNION ALL runs its arms in turn, so that their rows need no second sort. */
  unionKeepsOrder: boolean
  /** Whether a CROSS JOIN gives its rows in the order of its first table. */
  joinKeepsOrder: boolean
  /** Whether it works out the selected columns of the rows that an OFFSET skips, too. */
  computesSkipped: boolean
  /** Whether it can read a UNION ALL of ordered runs in order, without a LIMIT on each. */
  mergesUnions: boolean
  /**
   * Whether a seek finds its index only if ORDER BY lists the tied columns, or only if it does not. PostgreSQL
   * leaves a column out of the order if it is equal to a value, so there the last tie is written as a range.
   */
  ordersByTies: boolean
  /** Whether an index can say where its NULLs go. If not, they are sought apart from the other values. */
  indexesNulls: boolean
  /** Whether an index serves a filter on a date. SQLite has no type for dates, so each stored one is converted. */
  indexesDates: boolean
  /** For a database whose values are finer than JavaScript's. `givesDates`: its driver makes a `Date` of the field. */
  asServed?(condition: Condition, givesDates: () => Promise<boolean>): Promise<Condition>
  /** A column as it is compared with a cursor's value. */
  operand(column: string): string
  /** The operator for equality with a value that is not NULL, in a query of this text. */
  equals(sql: string): string
  /** For a database that lets a WITH name only the first columns: a WHERE that fails unless `_page_named` has so many. */
  demandWidth?(columns: number): string
  /** Ends a subquery so that it is planned by itself. */
  fence: string
  /** A LIMIT for a statement that must follow an index. */
  limit(count: number): string
  /** Whether one placeholder can be used in several places. */
  reusesParams: boolean
  /** Marks a condition to seek by. Else the planner may scan, or start at a bound of the user's filter. */
  prefer(condition: string, kind?: Preferred): string
  /** An expression that gives a column's value in a form that drivers and plugins leave alone. It is never NULL. */
  capture(column: string): string
  /** Reads what `capture` gave. */
  read(captured: unknown): Value
  /** Gives a value back as parameter number `position`. Undefined if `read` could not have made it. */
  bind(value: Value, position: number): Binding | undefined
  typed?: Typed
}
