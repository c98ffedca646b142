import type { Condition } from '../../../contract/filter.ts'
import type { Sort } from '../../../contract/page.ts'
import type { Value } from '../../keyset/value.ts'
import type { Spelling } from './spelling.ts'

/** A value in SQL: an expression, and the parameter that it holds if it holds one. */
export interface Binding {
  sql: string
  params: [] | [unknown]
  /** For a value that a column cannot simply be compared with. `sql` stands for it, and may be used more than once. */
  compare?(column: string, operator: string, sql: string): string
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

/** How a database's planner reads. Each is a fact of its own, which some statement is written to suit. */
interface Habits {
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
  /** Whether an index serves a filter on a date. SQLite has no type for dates, so each stored one is converted. */
  indexesDates: boolean
}

/** The SQL that keeps its planner to the index that we mean. */
interface Hints {
  /** Marks a condition to seek by. Else the planner may scan, or start at a bound of the user's filter. */
  prefer(condition: string, kind?: Preferred): string
  /** A LIMIT for a statement that must follow an index. */
  limit(count: number): string
  /** Ends a subquery so that it is planned by itself. */
  fence: string
  /** Whether the copy of such a subquery's rows can round a computed value. */
  fenceRounds?: true
}

/** How a column's exact value gets into a cursor, and back into a statement. */
interface CursorValues {
  /** An expression that gives a column's value in a form that drivers and plugins leave alone. It is never NULL. */
  capture(column: string): string
  /** Reads what `capture` gave. */
  read(captured: unknown): Value
  /** Gives a column's value back as parameter number `position`. Undefined if `read` could not have made it. */
  bind(value: Value, position: number, column: string): Binding | undefined
  /** A column as it is compared with a cursor's value. */
  operand(column: string): string
  /** The operator for equality with a value that is not NULL, in a query of this text. */
  equals(sql: string): string
  /** For a database that sorts some values otherwise than it compares them: throws if a seek from these would lose rows. */
  checkPlace?(terms: readonly Sort[], values: readonly Value[], probe: Probe): Promise<void>
  /** For a database whose copy of a row can change its place: throws if it may have, for a value that `capture` gave. */
  checkCopied?(field: string, captured: unknown): void
}

/** What a database with typed columns needs besides. */
interface ColumnTypes {
  /** For a database that fails on a value of another type. */
  typed?: Typed
  /** For a database whose values are finer than JavaScript's. */
  served?: {
    /** A date of the type that this expression has, which is NULL. */
    sample(expression: string): string
    /** The condition with values that find the rows which they were served from. */
    condition(condition: Condition, datesOf: () => Promise<Dates>): Promise<Condition>
  }
  /** For a database whose SQL depends on the columns' types: itself, once it knows them. */
  knowing?(columns: Columns): Promise<Engine>
  /** If it has taken those types from a cursor: whether they were wrong. It is asked after a failure, and at a walk's end. */
  wasMisled?: (() => Promise<boolean>) | undefined
  /** Whether a column is sorted by a rank that no index can seek by, and that a UNION loses. */
  isRanked?(field: string): boolean
}

/** All that differs between databases. Each has a folder beside this file. */
export interface Engine extends Habits, Hints, CursorValues, ColumnTypes {
  name: string
  spelling: Spelling
  /** Whether NULL sorts after every value, ascending. */
  nullsLast: boolean
  /** Whether one placeholder can be used in several places. */
  reusesParams: boolean
  /** The most parameters that a statement may have. */
  maxParams: number
  /** For a database that lets a WITH name only the first columns: a WHERE that fails unless `_page_named` has so many. */
  demandWidth?(columns: number): string
}
