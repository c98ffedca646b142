import type { Sort } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import { type Engine, NULL, type Value } from './engine.ts'
import { reverse } from './order.ts'

export interface Statement {
  sql: string
  params: unknown[]
}

/** The user's query, and the order that it is paged in. */
export interface Query extends Statement {
  engine: Engine
  terms: readonly Sort[]
}

/** Starts the name of each column that is added to the user's own. */
export const HELPER = '_page_'

// D1 allows five terms in one compound SELECT.
const MAX_ARMS = 5

// Qualified, because SQLite takes an unknown quoted name that stands alone for a string.
const column = (field: string): string => `paged."${field.replaceAll('"', '""')}"`

const orderBy = (terms: readonly Sort[]): string =>
  `ORDER BY ${terms.map(({ field, direction }) => `${column(field)} ${direction.toUpperCase()}`).join(', ')}`

/** Names the user's query once, so that its parameters are bound once, and lets each use seek for itself. */
const withRows = ({ sql }: Query): string => `WITH _page_rows AS NOT MATERIALIZED (\n${sql}\n)`

function select({ engine, terms }: Query, more = ''): string {
  const captures = terms.map(({ field }, index) => `${engine.capture(column(field))} AS ${HELPER}${index}`)
  return `SELECT paged.*, ${captures.join(', ')}${more} FROM _page_rows AS paged`
}

function unionAll(arms: readonly string[]): string {
  if (arms.length > MAX_ARMS) return unionAll([unionAll(arms.slice(0, MAX_ARMS)), ...arms.slice(MAX_ARMS)])
  return arms.map((arm) => `SELECT * FROM (${arm}) AS arm`).join(' UNION ALL ')
}

/** Binds values after the user's parameters. `sql` has an expression for each, or none for NULL. */
function bind(
  query: Query,
  values: readonly Value[],
): { head: string; params: unknown[]; sql: (string | undefined)[] } {
  const params = [...query.params]
  let head = withRows(query)
  const sql = values.map((value, index) => {
    if (value.tag === NULL.tag) return undefined
    const binding = query.engine.bind(value, params.length + 1)
    if (!binding) throw invalidCursor()
    params.push(binding.param)
    if (query.engine.reusesParams) return binding.sql
    head += `, _page_at${index} AS NOT MATERIALIZED (SELECT ${binding.sql} AS value)`
    return `(SELECT value FROM _page_at${index})`
  })
  return { head, params, sql }
}

const equals = ({ field }: Sort, value: string | undefined): string =>
  `${column(field)} ${value ? `= ${value}` : 'IS NULL'}`

export function countAll(query: Query): Statement {
  return { sql: `${withRows(query)} SELECT count(*) AS ${HELPER}total FROM _page_rows`, params: query.params }
}

export function byOffset(query: Query, offset: number, take: number, backwards = false): Statement {
  const order = orderBy(backwards ? reverse(query.terms) : query.terms)
  return {
    sql: `${withRows(query)} ${select(query)} ${order} LIMIT ${take} OFFSET ${offset}`,
    params: query.params,
  }
}

/**
 * Counts, then reads the page from whichever end is nearer, in one statement so that no write comes
 * between. If the total is at most twice the offset, the rows come reversed; past the end, one row
 * comes just to carry the total. SQLite only.
 */
export function byNearerEnd(query: Query, offset: number, take: number): Statement {
  const ofTotal = (expression: string): string => `(SELECT ${expression} FROM _page_count)`
  const rows = select(query, `, ${ofTotal('total')} AS ${HELPER}total`)
  const near = `total > 2 * ${offset}`
  const forwards = `${rows} ${orderBy(query.terms)} LIMIT ${ofTotal(`iif(${near}, ${take}, 0)`)} OFFSET ${offset}`
  const backwards =
    `${rows} ${orderBy(reverse(query.terms))} LIMIT ${ofTotal(`iif(${near}, 0, max(1, min(${take}, total - ${offset})))`)} ` +
    `OFFSET ${ofTotal(`max(0, total - ${offset} - ${take})`)}`
  const count = '_page_count AS MATERIALIZED (SELECT count(*) AS total FROM _page_rows)'
  return { sql: `${withRows(query)}, ${count} ${unionAll([forwards, backwards])}`, params: query.params }
}

export function byKey(query: Query, key: readonly Sort[], values: readonly Value[]): Statement {
  const { head, params, sql } = bind(query, values)
  const where = key.map((term, index) => equals(term, sql[index])).join(' AND ')
  return { sql: `${head} ${select(query)} WHERE ${where} LIMIT 1`, params }
}

/**
 * The rows after a position. `(g, id) > (x, y)` and its OR form walk through all ties in `g`, and miss
 * NULLs. So each way of coming later is a seek of its own, nearest first. For `g DESC, id DESC` on SQLite:
 *
 *   WHERE g = x AND id < y      ORDER BY id DESC LIMIT n           UNION ALL
 *   WHERE g = x AND id IS NULL  ...                                UNION ALL
 *   WHERE g < x                 ORDER BY g DESC, id DESC LIMIT n   UNION ALL
 *   WHERE g IS NULL             ...
 */
export function seek(query: Query, values: readonly Value[], take: number, backwards: boolean): Statement {
  const { engine } = query
  const terms = backwards ? reverse(query.terms) : query.terms
  const { head, params, sql } = bind(query, values)
  const arms: string[] = []
  let tied = ''
  for (const [index, term] of terms.entries()) {
    const name = column(term.field)
    const value = sql[index]
    const ascending = term.direction === 'asc'
    const nullsFollow = ascending === engine.nullsLast
    const add = (condition: string): void => {
      const open = engine.ordersByTies ? terms : terms.slice(index)
      arms.unshift(`${select(query)} WHERE ${tied}${engine.prefer(condition)} ${orderBy(open)} LIMIT ${take}`)
    }
    if (value && nullsFollow) add(`${name} IS NULL`)
    if (value) add(`${name} ${ascending ? '>' : '<'} ${value}`)
    else if (!nullsFollow) add(`${name} IS NOT NULL`)
    tied += `${engine.prefer(equals(term, value))} AND `
  }
  // Nothing follows a row of NULLs that sort last.
  const union = arms.length > 0 ? unionAll(arms) : `${select(query)} WHERE 1 = 0`
  // Without a second sort, later arms do not run at all once the page is full.
  const body = engine.unionKeepsOrder ? union : `SELECT * FROM (${union}) AS paged ${orderBy(terms)}`
  return { sql: `${head} ${body} LIMIT ${take}`, params }
}
