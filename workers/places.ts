import { Hono } from 'hono'
import { fromD1, fromKV } from 'with-pagination/cloudflare'
import { paginated } from 'with-pagination/hono'
import { cities, cityOptions } from './cities.ts'
import type { AppEnv } from './env.ts'
import { metered } from './meter.ts'
import { searchCities } from './search.ts'

// This hops through the index from one country to the next. SELECT DISTINCT would read every city.
const COUNTRIES = `WITH RECURSIVE hops (code) AS (
    SELECT min(country) FROM cities
    UNION ALL
    SELECT (SELECT min(country) FROM cities WHERE country > code) FROM hops WHERE code IS NOT NULL
  ) SELECT code FROM hops WHERE code IS NOT NULL`

export const listOptions = { allowParams: [] }

export const places = new Hono<AppEnv>()
  .on(
    'GET',
    ['/', '/$count', '/cities', '/cities/$count'],
    paginated(async (c, page) => {
      const db = metered(c.env.DB)
      const query = cities.query({ maxRowsRead: 3000, shortPages: true, search: searchCities(db) })
      const result = await fromD1(db, page, query).finally(() => c.header('X-Rows-Read', `${db.rowsRead}`))
      c.header('X-Served-By', result.way)
      return result
    }, cityOptions),
  )
  .get(
    '/countries',
    paginated((c, page) => fromD1(c.env.DB, page, { sql: COUNTRIES, key: 'code' }), listOptions),
  )
  .get(
    '/capitals',
    paginated((c, page) => fromKV(c.env.CAPITALS, page, { values: 'json' }), listOptions),
  )
