// The pieces that every statement is made of.
import type { Sort } from '../../../contract/page.ts'
import type { Engine } from '../engines/engine.ts'
import type { Reach } from './reach.ts'
import { followsIndex, runsOf } from './reach.ts'

export interface Statement {
  sql: string
  params: unknown[]
  /** If it selects the user's columns: the names of those that follow them. */
  helpers?: readonly string[]
  /** The order that its rows come in, if they have one. */
  order?: readonly Sort[]
  /** It reads no row, and is run to see what the driver itself makes of a value. */
  isSample?: true
}

export type End = 'lower' | 'upper'

/** One end of a range of a column's values. */
export interface Bound {
  field: string
  end: End
}

/** The user's query, and the order that it is paged in. */
export interface Query extends Statement {
  engine: Engine
  terms: readonly Sort[]
  reach: Reach
  /** Tables of a WITH that `sql` needs, each with a comma after it. Their parameters come first. */
  tables?: string | undefined
  /** The same rows, for a statement that has a bound of its own in place of the filter's. */
  past?: ((bound: Bound) => Statement & Pick<Query, 'tables'>) | undefined
  /** The user's own text has a range, which a database might seek by in place of a cursor's bound. */
  hasOwnRange?: boolean
}

export const TOTAL = '_page_rowtotal'

// D1 allows five terms in one compound SELECT.
const MAX_ARMS = 5

export const orderBy = ({ spelling }: Engine, terms: readonly Sort[]): string =>
  terms.length > 0 ? `ORDER BY ${terms.map(spelling.orderTerm).join(', ')}` : ''

/** The same for reading the query by its index. PostgreSQL does not see that `IS NULL` fixes a column. */
export function indexOrder({ engine, reach }: Query, terms: readonly Sort[]): string {
  const direction = terms[0]?.direction ?? 'asc'
  const nullFields = (engine.ordersByTies && followsIndex(reach) && reach.nullFields) || []
  return orderBy(engine, [...nullFields.map((field) => ({ field, direction })), ...terms])
}

/** Where an index has the query's order, even a count reads in it, or the database might take another index. */
export const orderIfIndexed = (query: Query): string =>
  followsIndex(query.reach) ? indexOrder(query, query.terms) : ''

/** Names the user's query once, so that its parameters are bound once, and lets each use seek for itself. */
export const withRows = ({ engine, sql, tables = '' }: Query): string =>
  `WITH ${tables}${engine.spelling.table('_page_rows', sql)}`

/** The parts of the query that must each be given the order and a limit. */
export const partsOf = ({ engine, reach }: Query): readonly string[] =>
  (!engine.mergesUnions && runsOf(reach)) || ['_page_rows']

/** What to select from, to read at most `most` rows in this order. */
export function inOrder(query: Query, terms: readonly Sort[], most: number): string {
  const parts = partsOf(query)
  const arms = parts.map(
    (part) => `SELECT * FROM ${part} AS paged ${indexOrder(query, terms)} ${query.engine.limit(most)}`,
  )
  return parts.length > 1 ? `(${unionAll(arms)})` : '_page_rows'
}

/** Gives a query's columns these names, by position. */
export const withNames = ({ spelling }: Engine, sql: string, names: readonly string[]): string =>
  `WITH ${spelling.table(`_page_named(${names.map(spelling.quote)})`, sql)} SELECT * FROM _page_named`

const captureName = (index: number): string => `_page_sortvalue${index}`

export const captureNames = ({ terms }: Query): string[] => terms.map((_, index) => captureName(index))

/** The user's columns, and the exact value of each term. */
export function select({ engine, terms }: Query, more = '', from = '_page_rows'): string {
  const captures = terms.map(
    ({ field }, index) => `${engine.capture(engine.spelling.column(field))} AS ${captureName(index)}`,
  )
  return `SELECT paged.*, ${captures.join(', ')}${more} FROM ${from} AS paged`
}

export function unionAll(arms: readonly string[]): string {
  if (arms.length <= MAX_ARMS) return arms.map((arm) => `SELECT * FROM (${arm}) AS arm`).join(' UNION ALL ')
  // As a bushy tree, since SQLite's parser nests only so deep.
  const size = Math.ceil(arms.length / MAX_ARMS)
  const groups: string[] = []
  for (let at = 0; at < arms.length; at += size) groups.push(unionAll(arms.slice(at, at + size)))
  return unionAll(groups)
}

/** Compares a column with one of a cursor's values. */
export type Compare = (column: string, operator: string) => string

/** There is no `compare` for NULL. */
export function equals({ engine, sql }: Query, { field }: Sort, compare: Compare | undefined): string {
  const { column, isNull } = engine.spelling
  return compare ? compare(column(field), engine.equals(sql)) : isNull(column(field))
}

export const isAfter = ({ engine }: Query, { field, direction }: Sort, compare: Compare): string =>
  compare(engine.spelling.column(field), direction === 'asc' ? '>' : '<')
