import type { Condition, FilterValue, TextTest } from '../../../contract/filter.ts'
import type { Sort } from '../../../contract/page.ts'
import type { Value } from '../../keyset/value.ts'

/** A value in SQL: an expression, and the parameter that it holds if it holds one. */
export interface Binding {
  sql: string
  params: [] | [unknown]
  /** For a value that a column cannot simply be compared with. `sql` stands for it, and may be used more than once. */
  compare?(column: string, operator: string, sql: string): string
}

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

/** Reads one value about the user's query, which the expression knows as `_page_rows`. */
export interface Probe {
  /** The query's text. */
  sql: string
  /** For the first of `params`. */
  placeholder: string
  read(expression: string, params: readonly unknown[]): Promise<unknown>
  /** The same by a whole statement, which has the query's text once and calls its value `TOTAL`. */
  readBy(statement: string, params: readonly unknown[]): Promise<unknown>
}

/** The columns that a request sorts by, or compares with a value. */
export interface Columns {
  /** Those of the user's query, and the value of each list. */
  ofQueries: readonly { probe: Probe; fields: readonly string[] }[]
  /** Those that the user has said are in an index. */
  indexed: readonly string[]
  /** The cursor's value for each of them, if it has one for all, and nothing else is asked. */
  values: readonly Value[] | undefined
}

/** What the items have for a date: text, a `Date` that reads it as UTC, or one that the driver has made in its own way. */
export type Dates = 'text' | 'utc' | 'driver'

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
  /** Whether it finds the index for a count without an ORDER BY, and might sort whole rows for one. */
  countsUnordered?: true
  /** Whether it finds a cursor's place from one condition with ORs. If not, each way of coming later is sought apart. */
  seeksByOr: boolean
  /** Whether one index serves NULLs at either end, if they are sought apart from the other values. */
  seeksNullsApart: boolean
  /** Whether a column is sorted by a rank that no index can seek by, and that a UNION loses. */
  isRanked?(field: string): boolean
  /** Whether an index serves a filter on a date. SQLite has no type for dates, so each stored one is converted. */
  indexesDates: boolean
  /** For a database whose SQL depends on the columns' types: itself, once it knows them. */
  knowing?(columns: Columns): Promise<Engine>
  /** If it has taken those types from a cursor: whether they were wrong. It is asked after a failure. */
  wasMisled?: (() => Promise<boolean>) | undefined
  /** For a database whose values are finer than JavaScript's. */
  served?: {
    /** A date of the type that this expression has, which is NULL. */
    sample(expression: string): string
    /** The condition with values that find the rows which they were served from. */
    condition(condition: Condition, datesOf: () => Promise<Dates>): Promise<Condition>
  }
  /** For a database that sorts some values otherwise than it compares them: throws if a seek from these would lose rows. */
  checkPlace?(terms: readonly Sort[], values: readonly Value[], probe: Probe): Promise<void>
  /** A column as it is compared with a cursor's value. */
  operand(column: string): string
  /** The operator for equality with a value that is not NULL, in a query of this text. */
  equals(sql: string): string
  /** For a database that lets a WITH name only the first columns: a WHERE that fails unless `_page_named` has so many. */
  demandWidth?(columns: number): string
  /** Ends a subquery so that it is planned by itself. */
  fence: string
  /** Whether the copy of such a subquery's rows can round a computed value. */
  fenceRounds?: true
  /** A LIMIT for a statement that must follow an index. */
  limit(count: number): string
  /** Whether one placeholder can be used in several places. */
  reusesParams: boolean
  /** The most parameters that a statement may have. */
  maxParams: number
  /** Marks a condition to seek by. Else the planner may scan, or start at a bound of the user's filter. */
  prefer(condition: string, kind?: Preferred): string
  /** An expression that gives a column's value in a form that drivers and plugins leave alone. It is never NULL. */
  capture(column: string): string
  /** Reads what `capture` gave. */
  read(captured: unknown): Value
  /** Gives a column's value back as parameter number `position`. Undefined if `read` could not have made it. */
  bind(value: Value, position: number, column: string): Binding | undefined
  typed?: Typed
}
