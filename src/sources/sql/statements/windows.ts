// Statements that read at most a given number of a query's rows, however few of those pass the rest of the filter.

import { inDirection } from '../../keyset/order.ts'
import type { Position } from '../../keyset/position.ts'
import type { Test } from '../filter/filter.ts'
import { where } from '../filter/where.ts'
import type { Query, Statement } from './fragments.ts'
import { captureNames, orderBy, select, TOTAL, unionAll, withRows } from './fragments.ts'
import type { SeekFrom } from './seek.ts'
import { onArms, rowsFrom } from './seek.ts'
import { someRows } from './selects.ts'

/** Counts the rows that pass. The count is NULL if the query has more than `most`. */
export function countWithin(query: Query, rest: readonly Test[], most: number): Statement {
  const { sql, params } = where({ leading: [], others: rest }, query.engine, query.params)
  const first = query.engine.spelling.table('_page_first', someRows(query, most + 1))
  const count = `CASE WHEN count(*) <= ${most} THEN count(CASE WHEN ${sql} THEN 1 END) END`
  return { sql: `${withRows(query)}, ${first} SELECT ${count} AS ${TOTAL} FROM _page_first AS paged`, params }
}

/** Counts the rows from a position on. The count is NULL if it is more than `most`. */
export const countOn = (query: Query, from: Position, most: number): Statement =>
  onArms(query, from, most + 1, (arms) => {
    const rows = `SELECT 1 FROM (${unionAll(arms)}) AS paged LIMIT ${most + 1}`
    return `SELECT nullif(count(*), ${most + 1}) AS ${TOTAL} FROM (${rows}) AS some_rows`
  })

export interface Walk {
  from: SeekFrom
  /** How many rows to look at. */
  size: number
  rest: readonly Test[]
  offset: number
  take: number
}

/**
 * Up to `take` rows that pass. If there are fewer, the first row that was not looked at follows them, with 1 in
 * place of a total. Finding it reads the rows again. That is done in the same statement, so no write comes between.
 */
export function walk(query: Query, { from, size, rest, offset, take }: Walk): Statement {
  const { engine } = query
  const terms = inDirection(query.terms, from.backwards)
  const ahead = rowsFrom(query, from, size + 1, (rows) => `SELECT paged.* FROM ${rows} AS paged`)
  const { sql: passes, params } = where({ leading: [], others: rest }, engine, ahead.params)
  const order = engine.unionKeepsOrder ? '' : orderBy(engine, terms)
  const seen = `SELECT * FROM _page_ahead AS paged ${order} LIMIT ${size} OFFSET 0`
  const rows = unionAll([
    `SELECT paged.*, 0 AS ${TOTAL} FROM (${seen}) AS paged WHERE ${passes} ${order} LIMIT ${take} OFFSET ${offset}`,
    `SELECT paged.*, 1 AS ${TOTAL} FROM _page_ahead AS paged ${order} LIMIT 1 OFFSET ${size}`,
  ])
  return {
    sql: `WITH ${engine.spelling.table('_page_ahead', ahead.sql)} ${select(query, '', `(${rows} LIMIT ${take} OFFSET 0)`)} ${order}`,
    params,
    helpers: [TOTAL, ...captureNames(query)],
    order: terms,
  }
}
