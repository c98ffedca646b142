// The rows after a position. `(g, id) > (x, y)` and its OR form walk through all ties in `g`, and miss
// NULLs. So each way of coming later is an arm with a seek of its own, nearest first. For
// `g DESC, id DESC` on SQLite:
//
//   WHERE g = x AND id < y      ORDER BY id DESC LIMIT n           UNION ALL
//   WHERE g = x AND id IS NULL  ...                                UNION ALL
//   WHERE g < x                 ORDER BY g DESC, id DESC LIMIT n   UNION ALL
//   WHERE g IS NULL             ...
import type { Sort } from '../../../contract/page.ts'
import { inDirection, nullsOf, reverse } from '../../keyset/order.ts'
import type { Position } from '../../keyset/position.ts'
import {
  type Compare,
  captureNames,
  equals,
  indexOrder,
  orderBy,
  partsOf,
  type Query,
  type Statement,
  select,
  TOTAL,
  unionAll,
} from './fragments.ts'
import { runsOf } from './reach.ts'
import { type Values, withValues } from './with-values.ts'

/** What the arms of one statement share. `tables` grows by those that they need. */
interface Plan {
  query: Query
  terms: readonly Sort[]
  take: number
  /** The table that is read. */
  from: string
  tables: string[]
}

const also = ({ query }: Plan, where: readonly string[], condition: string): string[] => [
  ...where,
  query.engine.prefer(condition),
]

const bounded = ({ query }: Plan, bound: string): string =>
  query.engine.prefer(bound, query.hasOwnRange ? 'contested' : 'cursor')

const rowsWhere = ({ from }: Plan, where: readonly string[]): string =>
  `FROM ${from} AS paged WHERE ${where.join(' AND ') || '1 = 1'}`

/** One arm. The terms before `from` are tied in it. */
function arm(plan: Plan, where: readonly string[], from: number): string {
  const { query, terms, take } = plan
  return `SELECT paged.* ${rowsWhere(plan, where)} ${indexOrder(query, query.engine.ordersByTies ? terms : terms.slice(from))} ${query.engine.limit(take)}`
}

/** The arms double with each term whose NULLs are sought apart, so later ones are left to a sort. */
const MAX_SPLIT_TERMS = 3

/** Whether an index can give the terms from `at` on in their order. */
const indexed = ({ query, terms }: Plan, at: number): boolean =>
  !query.engine.seeksNullsApart || !terms.slice(at, MAX_SPLIT_TERMS).some((term) => term.nulls)

/** The arms for rows that are tied in the terms before `at`. */
function tiedArms(plan: Plan, where: readonly string[], at: number): string[] {
  if (indexed(plan, at)) return [arm(plan, where, at)]
  const term = plan.terms[at] as Sort
  const nulls = tiedArms(plan, also(plan, where, equals(plan.query, term, undefined)), at + 1)
  const values = rangeArms(plan, where, at, undefined)
  return nullsOf(term, plan.query.engine) === 'last' ? [...values, ...nulls] : [...nulls, ...values]
}

/**
 * The arms for rows whose term `at` is not NULL, and comes after the value. If no index gives a later term's
 * order, each run of ties must be sorted. So this finds the run that the page ends in: those before it
 * are short, and that one is sought by itself.
 */
function rangeArms(plan: Plan, where: readonly string[], at: number, compare: Compare | undefined): string[] {
  const { query, terms, take, tables } = plan
  const term = { ...(terms[at] as Sort), nulls: undefined }
  const name = query.engine.operand(query.engine.spelling.column(term.field))
  // Told that few rows pass IS NOT NULL, SQLite would scan and sort a column that cannot be NULL.
  const range = [...where, compare ? bounded(plan, isAfter(query, term, compare)) : `${name} IS NOT NULL`]
  const usual = query.engine.seeksNullsApart ? { ...plan, terms: terms.with(at, term) } : plan
  if (indexed(plan, at + 1)) return [arm(usual, range, at)]

  const value = (order: Sort[], offset: number): string =>
    `(SELECT ${name} ${rowsWhere(plan, range)} ${orderBy(query.engine, order)} LIMIT 1 OFFSET ${offset})`
  const table = `_page_run${tables.length}`
  tables.push(
    `, ${table} AS MATERIALIZED (SELECT coalesce(${value([term], take - 1)}, ${value(reverse([term]), 0)}) AS value)`,
  )
  const last = `(SELECT value FROM ${table})`
  return [
    arm(usual, [...range, bounded(plan, `${name} ${term.direction === 'asc' ? '<' : '>'} ${last}`)], at),
    ...tiedArms(plan, also(plan, where, `${name} = ${last}`), at + 1),
  ]
}

const isAfter = ({ engine }: Query, { field, direction }: Sort, compare: Compare): string =>
  compare(engine.spelling.column(field), direction === 'asc' ? '>' : '<')

/** The arms for rows that are tied in the terms before `at`, and come after `value` in that one. */
function laterArms(plan: Plan, where: readonly string[], at: number, value: Compare | undefined): string[] {
  const term = plan.terms[at] as Sort
  const nullsFollow = nullsOf(term, plan.query.engine) === 'last'
  if (!value) return nullsFollow ? [] : rangeArms(plan, where, at, undefined)
  const values = rangeArms(plan, where, at, value)
  if (!nullsFollow || (at === 0 && plan.query.reach.kind === 'range')) return values
  return [...values, ...tiedArms(plan, also(plan, where, equals(plan.query, term, undefined)), at + 1)]
}

/** The conditions for being tied with the position in its first `count` terms. */
function tiedIn({ query, terms }: Plan, values: Values, count: number): string[] {
  const { engine } = query
  return terms.slice(0, count).map((term, at) => {
    const value = values[at]
    const name = engine.spelling.column(term.field)
    const isRange = engine.ordersByTies && value && at === count - 1
    return engine.prefer(
      isRange ? `${value(name, '>=')} AND ${value(name, '<=')}` : equals(query, term, value),
    )
  })
}

/** Every arm, nearest first. */
function armsAfter(plan: Plan, values: Values, inclusive: boolean | undefined): string[] {
  const { length } = plan.terms
  const later = plan.terms.map((_, at) => laterArms(plan, tiedIn(plan, values, at), at, values[at]))
  const arms = [
    ...(inclusive ? [arm(plan, tiedIn(plan, values, length), length)] : []),
    ...later.reverse().flat(),
  ]
  // Nothing follows a row of NULLs that sort last.
  return arms.length > 0 ? arms : [arm(plan, ['1 = 0'], 0)]
}

/** The same as one condition. Where the rows are few and no index has their order, each arm would read them all. */
function comesAfter(
  query: Query,
  terms: readonly Sort[],
  values: Values,
  inclusive: boolean | undefined,
): string {
  const condition = terms.reduceRight(
    (rest, term, at) => {
      const [name, value] = [query.engine.spelling.column(term.field), values[at]]
      const nullsFollow = nullsOf(term, query.engine) === 'last'
      const tied = `${equals(query, term, value)} AND (${rest})`
      if (!value && !nullsFollow) return `${name} IS NOT NULL OR ${tied}`
      // No row passes `< NULL`. Without it, a database that seeks by this would read all the NULLs and sort them.
      if (!value) return query.engine.seeksByOr ? `${name} < NULL OR ${tied}` : tied
      return `${isAfter(query, term, value)} OR ${nullsFollow ? `${equals(query, term, undefined)} OR ` : ''}${tied}`
    },
    inclusive ? '1 = 1' : '1 = 0',
  )
  return `(${condition})`
}

/** Every row, in the position's direction. In place of a total, those after the position have 1. */
export function markAfter(query: Query, { values, backwards, inclusive }: Position): Statement {
  const terms = inDirection(query.terms, backwards)
  const statement = withValues(query, terms, values, (bound) => {
    const mark = `, CASE WHEN ${comesAfter(query, terms, bound, inclusive)} THEN 1 ELSE 0 END AS ${TOTAL}`
    return ` ${select(query, mark)} ${orderBy(query.engine, terms)}`
  })
  return { ...statement, helpers: [...captureNames(query), TOTAL], order: terms }
}

/** The query in which a seek's own bound takes the place of the filter's. */
function pastBound(query: Query, { field, direction }: Sort): Query {
  const { sql, params, tables } =
    query.past?.({ field, end: direction === 'asc' ? 'lower' : 'upper' }) ?? query
  return { ...query, sql, params, tables }
}

/** Where rows are read from: a position, or one end. */
export type SeekFrom = Position | { backwards: boolean; values?: undefined; inclusive?: undefined }

/** A statement on the arms that give the first `take` rows from a position or an end. `write` gets their union, and its order. */
export function onArms(
  given: Query,
  { values, backwards, inclusive }: SeekFrom,
  take: number,
  write: (arms: readonly string[], terms: readonly Sort[]) => string,
): Statement {
  const terms = inDirection(given.terms, backwards)
  const query = values ? pastBound(given, terms[0] as Sort) : given
  return withValues(query, terms, values ?? [], (bound) => {
    const needed: string[] = []
    const arms = partsOf(query).flatMap((from) => {
      const plan: Plan = { query, terms, take, from, tables: needed }
      if (!values) return arm(plan, [], 0)
      return query.reach.kind === 'few' || query.engine.seeksByOr
        ? arm(plan, [comesAfter(query, terms, bound, inclusive)], 0)
        : armsAfter(plan, bound, inclusive)
    })
    return `${needed.join('')} ${write(arms, terms)}`
  })
}

/** The first `take` rows from a position or an end. `selectFrom` says which columns they have. */
export function rowsFrom(
  query: Query,
  from: SeekFrom,
  take: number,
  selectFrom: (rows: string) => string,
): Statement {
  return onArms(query, from, take, (arms, terms) => {
    if (!query.engine.unionKeepsOrder)
      return `${selectFrom(`(${unionAll(arms)})`)} ${orderBy(query.engine, terms)} LIMIT ${take}`
    // Without a second sort, later arms do not run at all once the page is full. The OFFSET stops SQLite
    // from copying the captures into each arm, which would make the statement much slower to prepare.
    return selectFrom(`(${arms.length > 1 ? `${unionAll(arms)} LIMIT ${take}` : arms[0]} OFFSET 0)`)
  })
}

/** The same with the captures, where there is only one arm. In brackets its rows would be copied and sorted again. */
function seekInOne(given: Query, { values, backwards, inclusive }: Position, take: number): Statement {
  const terms = inDirection(given.terms, backwards)
  const query = pastBound(given, terms[0] as Sort)
  return withValues(query, terms, values, (bound) => {
    const order = indexOrder(query, terms)
    return ` ${select(query)} WHERE ${comesAfter(query, terms, bound, inclusive)} ${order} ${query.engine.limit(take)}`
  })
}

export const seek = (query: Query, position: Position, take: number): Statement => ({
  ...(query.engine.seeksByOr && !runsOf(query.reach)
    ? seekInOne(query, position, take)
    : rowsFrom(query, position, take, (rows) => select(query, '', rows))),
  helpers: captureNames(query),
  order: inDirection(query.terms, position.backwards),
})
