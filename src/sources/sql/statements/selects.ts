import type { Sort } from '../../../contract/page.ts'
import { inDirection, reverse } from '../../keyset/order.ts'
import type { Value } from '../../keyset/value.ts'
import type { Query, Statement } from './fragments.ts'
import {
  captureNames,
  equals,
  indexOrder,
  inOrder,
  orderBy,
  orderIfIndexed,
  select,
  TOTAL,
  unionAll,
  withRows,
} from './fragments.ts'
import { withValues } from './with-values.ts'

/** Up to `most` rows, which are the first ones where an index has the order. */
export function firstRows(query: Query, most: number, order = orderIfIndexed(query)): string {
  return `SELECT paged.* FROM ${inOrder(query, query.terms, most)} AS paged ${order} ${query.engine.limit(most)} OFFSET 0`
}

/** The same for counting them. */
export const someRows = (query: Query, most: number): string =>
  query.engine.countsUnordered ? firstRows(query, most, '') : firstRows(query, most)

/** The count is NULL if it is more than `most`. */
export function countAll(query: Query, most?: number): Statement {
  const count = most
    ? `nullif(count(*), ${most + 1}) AS ${TOTAL} FROM (${someRows(query, most + 1)}) AS some_rows`
    : `count(*) AS ${TOTAL} FROM _page_rows`
  return { sql: `${withRows(query)} SELECT ${count}`, params: query.params }
}

export function byOffset(query: Query, offset: number, take: number, backwards = false): Statement {
  const terms = inDirection(query.terms, backwards)
  const from = inOrder(query, terms, offset + take)
  const params = [...query.params]
  // As a parameter, so that a driver which keeps its statements needs only one for all offsets.
  const skip =
    offset > 0 && params.length < query.engine.maxParams
      ? query.engine.spelling.placeholder(params.push(offset))
      : offset
  const cut = `${indexOrder(query, terms)} ${query.engine.limit(take)} OFFSET ${skip}`
  // Capturing a row's values costs far more than skipping the row.
  const rows =
    offset > 0 && query.engine.computesSkipped
      ? `${select(query, '', `(SELECT * FROM ${from} AS paged ${cut})`)} ${orderBy(query.engine, terms)}`
      : `${select(query, '', from)} ${cut}`
  return { sql: `${withRows(query)} ${rows}`, params, helpers: captureNames(query), order: terms }
}

/**
 * Counts, then reads the page from whichever end is nearer, in one statement so that no write comes
 * between. If the total is at most twice the offset, the rows come reversed; past the end, one row
 * comes just to carry the total. SQLite only.
 */
export function byNearerEnd(query: Query, offset: number, take: number): Statement {
  const ofTotal = (expression: string): string => `(SELECT ${expression} FROM _page_count)`
  const rows = select(query, `, ${ofTotal('total')} AS ${TOTAL}`)
  const near = `total > 2 * ${offset}`
  const forwards = `${rows} ${orderBy(query.engine, query.terms)} LIMIT ${ofTotal(`iif(${near}, ${take}, 0)`)} OFFSET ${offset}`
  const backwards =
    `${rows} ${orderBy(query.engine, reverse(query.terms))} LIMIT ${ofTotal(`iif(${near}, 0, max(1, min(${take}, total - ${offset})))`)} ` +
    `OFFSET ${ofTotal(`max(0, total - ${offset} - ${take})`)}`
  const count = '_page_count AS MATERIALIZED (SELECT count(*) AS total FROM _page_rows)'
  return {
    sql: `${withRows(query)}, ${count} ${unionAll([forwards, backwards])}`,
    params: query.params,
    helpers: [...captureNames(query), TOTAL],
  }
}

/** Up to `take` rows that have these values. */
export function byValues(
  query: Query,
  terms: readonly Sort[],
  values: readonly Value[],
  take: number,
): Statement {
  const statement = withValues(query, terms, values, (sql) => {
    const where = terms.map((term, index) => equals(query, term, sql[index])).join(' AND ')
    return ` ${select(query)} WHERE ${where || '1 = 1'} LIMIT ${take}`
  })
  return { ...statement, helpers: captureNames(query) }
}

/** Has the query planned, and values compared with their columns. It reads no row, so only values can fail. */
export function tryValues(query: Query, terms: readonly Sort[], values: readonly Value[]): Statement {
  return withValues(query, terms, values, (sql) => {
    const tests = terms.map(({ field }, index) => {
      const none = `(SELECT ${query.engine.spelling.column(field)} FROM _page_rows AS paged LIMIT 0)`
      return `, ${sql[index]?.(none, '=') ?? none}`
    })
    return ` SELECT 0 AS ${TOTAL}, (SELECT 1 FROM _page_rows LIMIT 0)${tests.join('')}`
  })
}
