import { type Context, Hono } from 'hono'
import { PaginationError } from 'with-pagination'
import { fromD1, fromKV } from 'with-pagination/cloudflare'
import { paginated } from 'with-pagination/hono'
import type { AppEnv } from './env.ts'

// This hops through the index from one country to the next. SELECT DISTINCT would read every city.
const COUNTRIES = `WITH RECURSIVE hops (code) AS (
    SELECT min(country) FROM cities
    UNION ALL
    SELECT (SELECT min(country) FROM cities WHERE country > code) FROM hops WHERE code IS NOT NULL
  ) SELECT code FROM hops WHERE code IS NOT NULL`

/** An OData client would take every row for a match. */
function refuseFilter(c: Context): void {
  if (Object.keys(c.req.query()).some((name) => name.trim().toLowerCase() === '$filter')) {
    throw new PaginationError('unsupported_filter', '$filter is not supported. Use /cities?country=NO.')
  }
}

export const places = new Hono<AppEnv>()
  .on(
    'GET',
    ['/', '/$count', '/cities', '/cities/$count'],
    paginated(
      (c, page) => {
        refuseFilter(c)
        const country = c.req.query('country')?.trim().toUpperCase()
        const sql = `SELECT * FROM cities${country ? ' WHERE country = ?' : ''}`
        return fromD1(c.env.DB, page, { sql, params: country ? [country] : [], key: 'id' })
      },
      { sortable: ['id', 'name', 'country', 'population'], etag: true },
    ),
  )
  .get(
    '/countries',
    paginated((c, page) => {
      refuseFilter(c)
      return fromD1(c.env.DB, page, { sql: COUNTRIES, key: 'code' })
    }),
  )
  .get(
    '/capitals',
    paginated((c, page) => {
      refuseFilter(c)
      return fromKV(c.env.CAPITALS, page, { values: 'json' })
    }),
  )
