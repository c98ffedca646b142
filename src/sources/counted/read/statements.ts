// The statements that read the counts. Each checks that they are current, in the same snapshot.
//
// SQLite copies a WITH table for each mention of it while it prepares a statement, even one that it will
// run once. The copies multiply along a chain, so each step here mentions the one before as seldom as it can.

import { column, quote } from '../../sql/engines/standard.ts'
import type { Query, Statement } from '../../sql/statements/fragments.ts'
import { select, TOTAL, unionAll, withRows } from '../../sql/statements/fragments.ts'
import {
  and,
  asBoundary,
  BRANCH,
  boundaryOf,
  groupOf,
  inGroup,
  inOrder,
  isNearest,
  LEAF,
  orderOf,
  startsGroup,
} from '../boundaries.ts'
import type { Counter, Declaration } from '../declaration.ts'
import { armsFrom, boundsAt } from '../seek.ts'

/** A counter, and the group of it that a query selects. */
export interface Scope {
  declaration: Declaration
  counter: Counter
  /** The conditions on `paged`, the user's table, that fix the group. */
  where: Statement
  /** SQL that is true unless the counts are stale. */
  isCurrent: string
}

const materialized = (name: string, sql: string): string => `${name} AS MATERIALIZED (${sql})`

/** The start of the group. It is taken from a row, so the value asked for is compared just as in the query. */
function groupTable({ declaration, counter, where }: Scope): string {
  const start = asBoundary(counter, [...counter.group.map(column), ...counter.order.map(() => 'NULL')])
  return materialized(
    '_page_group',
    `SELECT ${start} FROM ${quote(declaration.table)} AS paged WHERE ${where.sql} LIMIT 1`,
  )
}

/** `_page_total` holds the total, or NULL if the counts are stale. */
function totalTables(scope: Scope): string {
  const { counter, isCurrent } = scope
  const sum = `SELECT coalesce(sum(n), 0) FROM _page_group AS wanted CROSS JOIN ${quote(counter.name)} AS own WHERE ${inGroup(counter, 'own', BRANCH, 'wanted')}`
  return `${groupTable(scope)}, ${materialized('_page_total', `SELECT iif(${isCurrent}, (${sum}), NULL) AS total`)}`
}

const TOTAL_COLUMN = `(SELECT total FROM _page_total) AS ${TOTAL}`

export const totalAlone = (scope: Scope): Statement => ({
  sql: `WITH ${totalTables(scope)} SELECT ${TOTAL_COLUMN}`,
  params: scope.where.params,
})

/** The same query, with the total on each of its rows. */
export function withTotal(scope: Scope, query: Query): Query {
  const wrap = ({ sql, params }: Statement): Statement => ({
    sql: `WITH ${totalTables(scope)} SELECT *, ${TOTAL_COLUMN} FROM (${sql})`,
    params: [...scope.where.params, ...params],
  })
  const { past } = query
  return { ...query, ...wrap(query), past: past && ((bound) => wrap(past(bound))) }
}

/**
 * Adds up the ranges of a level that pass `test`, in turn, until they hold more than `rows`. It gives the
 * boundary and the `n` of the range where that happens, and in `skip` the number of that row within it.
 */
function addUp(counter: Counter, level: number, test: string, rows: string, backwards: boolean): string {
  const sums =
    `SELECT *, sum(n) OVER (${inOrder(counter, 'own', backwards)} ROWS UNBOUNDED PRECEDING) - ${rows} AS beyond ` +
    `FROM ${quote(counter.name)} AS own WHERE level = ${level} AND ${test}`
  const skip = backwards ? 'max(0, beyond - 1)' : 'n - beyond'
  const atStart = backwards ? ` OR ${startsGroup(counter, 'own')}` : ''
  return `SELECT ${boundaryOf(counter)}, n, ${skip} AS skip FROM (${sums}) AS own WHERE beyond > 0${atStart} LIMIT 1`
}

const isIn = (counter: Counter, table: string): string =>
  counter.group.length > 0 ? `(${groupOf(counter)}) = (SELECT ${groupOf(counter)} FROM ${table})` : '1'

/** Finds the leaf that holds row `skip` of `_page_branch`, from whichever end of the branch is nearer. */
function leafOf(counter: Counter): string {
  // After the last branch, the end is a boundary beyond all others.
  const end =
    `SELECT ${orderOf(counter, 'next').map((name) => `coalesce(${name}, 2)`)} FROM _page_branch AS branch ` +
    `LEFT JOIN ${quote(counter.name)} AS next ON ${isNearest(counter, 'next', BRANCH, '>', 'branch')} WHERE 2 * skip >= branch.n`
  const start = `SELECT ${orderOf(counter)} FROM _page_branch WHERE 2 * skip < n`
  const from = (bound: string): string => `${isIn(counter, '_page_group')} AND (${orderOf(counter)}) ${bound}`
  return unionAll([
    addUp(counter, LEAF, from(`>= (${start})`), '(SELECT skip FROM _page_branch)', false),
    addUp(counter, LEAF, from(`< (${end})`), '(SELECT n - skip - 1 FROM _page_branch)', true),
  ])
}

/**
 * Up to `take` rows from `offset`, each with the total. With `fromEnd` the offset counts back from the last
 * row. The rows always ascend.
 */
export function byCounts(
  scope: Scope,
  query: Query,
  offset: number,
  take: number,
  fromEnd: boolean,
): Statement {
  const { counter } = scope
  const before = `${fromEnd ? offset + take - 1 : offset}`
  const tables = [
    totalTables(scope),
    materialized('_page_branch', addUp(counter, BRANCH, isIn(counter, '_page_group'), before, fromEnd)),
    materialized('_page_leaf', leafOf(counter)),
  ]
  const ofLeaf = (expression: string): string => `(SELECT ${expression} FROM _page_leaf AS leaf)`
  const bounds = boundsAt(counter.order, 'leaf', counter.group.length).map(({ column, value }) => ({
    column,
    value: `+${ofLeaf(value)}`,
  }))
  // `when` goes in the LIMIT, because in the WHERE SQLite would test a subquery's value once for each row.
  const rows = unionAll(
    armsFrom(bounds).map(
      ({ when, where, orderBy }) =>
        `SELECT * FROM _page_rows AS paged WHERE ${and(...where)} ${orderBy} LIMIT iif(${and(...when)}, -1, 0)`,
    ),
  )
  const size = `coalesce((SELECT max(0, min(${take}, total - ${offset})) FROM _page_total), 0)`
  return {
    sql: `${withRows(query)}, ${tables.join(', ')} ${select(query, `, ${TOTAL_COLUMN}`, `(${rows} LIMIT ${size} OFFSET coalesce(${ofLeaf('skip')}, 0))`)}`,
    params: [...query.params, ...scope.where.params],
  }
}
