// The user's query with some conditions. It always stands in brackets, so that they can only narrow it.

import type { Bound, Query } from '../statements/fragments.ts'
import type { Filter } from './filter.ts'
import { where } from './where.ts'

/** The user's query, for a condition that looks into it. */
export const OWN = '_page_own'

export function narrow(query: Query, filter: Filter, passed?: Bound): Query {
  if (filter.leading.length + filter.others.length === 0) return query
  const { sql, params } = where(filter, query.engine, query.params, passed)
  const past = (bound: Bound): Query => narrow(query, filter, bound)
  return { ...query, sql: `SELECT * FROM (\n${query.sql}\n) AS paged WHERE ${sql}`, params, past }
}

/** The same, where the conditions can name the query as `OWN`. */
export const named = (query: Query): Query => ({
  ...query,
  tables: `${query.engine.spelling.table(OWN, query.sql)}, `,
  sql: `SELECT * FROM ${OWN}`,
})
