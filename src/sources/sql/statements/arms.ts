// The rows after a position. `(g, id) > (x, y)` and its OR form walk through all ties in `g`, and miss
// NULLs. So each way of coming later is an arm with a seek of its own, nearest first. For
// `g DESC, id DESC` on SQLite:
//
//   WHERE g = x AND id < y      ORDER BY id DESC LIMIT n           UNION ALL
//   WHERE g = x AND id IS NULL  ...                                UNION ALL
//   WHERE g < x                 ORDER BY g DESC, id DESC LIMIT n   UNION ALL
//   WHERE g IS NULL             ...

import type { Sort } from '../../../contract/page.ts'
import { nullsOf, reverse } from '../../keyset/order.ts'
import type { Compare, Query } from './fragments.ts'
import { equals, indexOrder, isAfter, orderBy } from './fragments.ts'
import type { Values } from './with-values.ts'

/** What the arms of one statement share. `tables` grows by those that they need. */
export interface Plan {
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
export function arm(plan: Plan, where: readonly string[], from: number): string {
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
export function armsAfter(plan: Plan, values: Values, inclusive: boolean | undefined): string[] {
  const { length } = plan.terms
  const later = plan.terms.map((_, at) => laterArms(plan, tiedIn(plan, values, at), at, values[at]))
  const arms = [
    ...(inclusive ? [arm(plan, tiedIn(plan, values, length), length)] : []),
    ...later.reverse().flat(),
  ]
  // Nothing follows a row of NULLs that sort last.
  return arms.length > 0 ? arms : [arm(plan, ['1 = 0'], 0)]
}
