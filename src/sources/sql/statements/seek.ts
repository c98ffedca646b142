// Statements that read on from a position. The rows after it are written as arms, each with a seek of its own. Where
// the rows are few, or the database can seek by ORs, one condition takes their place.

import type { Sort } from '../../../contract/page.ts'
import { inDirection } from '../../keyset/order.ts'
import type { Position } from '../../keyset/position.ts'
import type { Plan } from './arms.ts'
import { arm, armsAfter } from './arms.ts'
import { comesAfter } from './comes-after.ts'
import {
  captureNames,
  indexOrder,
  orderBy,
  partsOf,
  type Query,
  type Statement,
  select,
  unionAll,
} from './fragments.ts'
import { runsOf } from './reach.ts'
import { withValues } from './with-values.ts'

/** The query in which a seek's own bound takes the place of the filter's. */
function pastBound(query: Query, { field, direction }: Sort): Query {
  const { sql, params, tables } =
    query.past?.({ field, end: direction === 'asc' ? 'lower' : 'upper' }) ?? query
  return { ...query, sql, params, tables }
}

/** Where rows are read from: a position, or one end. */
export type SeekFrom = Position | { backwards: boolean; values?: undefined; inclusive?: undefined }

/** A statement on the arms that give the first `take` rows. `write` gets the arms, and their order. */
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
