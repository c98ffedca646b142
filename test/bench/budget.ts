// What the worst request costs under a budget, for each schema and each state of the statistics. Each query is sent
// every kind of request that an entry serves, at both ends of long runs of ties, and then seeded requests whose rows
// and totals are compared with the database's own. PostgreSQL has autovacuum off, and its rows are counted by EXPLAIN
// ANALYZE.
import pg from 'pg'
import { fromD1 } from 'with-pagination/cloudflare'
import { POSTGRES_QUERIES, postgresStatements, postgresStore } from '../sources/budget/postgres.ts'
import { QUERIES, STATISTICS, statementsFor } from '../sources/budget/schemas.ts'
import { costsOf, seeksOf } from '../sources/budget/seeks.ts'
import { trial } from '../sources/budget/trial.ts'
import { d1Store } from '../sources/counted/stores.ts'
import { startPostgres } from '../support/postgres.ts'
import { workerd } from '../support/workerd.ts'
import { report, rowsIn } from './measure.ts'

/** `seeks` keeps each query's requests, which are the same under any statistics. */
async function worstOf(store, queries, rows: number, count: number, seeks) {
  const worst = { page: 0, share: 0, trips: 0, requests: 0, refused: 0 }
  for (const [name, query] of Object.entries(queries)) {
    seeks[name] ??= await seeksOf(store, query, rows)
    const [dearest] = await costsOf(store, query, seeks[name])
    const { any, trips, ways } = await trial(store, query, { rows, count, seed: worst.requests })
    if (process.env.VERBOSE) console.log(name, dearest, any)
    worst.page = Math.max(worst.page, dearest.read)
    worst.share = Math.max(worst.share, any.share)
    worst.trips = Math.max(worst.trips, trips)
    worst.requests += seeks[name].length + ways.seek + ways.few + ways.walk + ways.refused
    if (query.isSmall) worst.refused += ways.refused
  }
  return {
    requests: worst.requests,
    'a page of 20': Math.ceil(worst.page),
    'any request / the bound': worst.share.toFixed(2),
    'round trips': worst.trips,
    'refused of 400 rows': worst.refused,
  }
}

/** `unused` matches the statements that fill the tables which these queries do not read. */
async function onD1(rows: number, count: number, names = Object.keys(QUERIES), unused = /^$/): Promise<void> {
  const queries = Object.fromEntries(names.map((name) => [name, QUERIES[name]]))
  const [seeks, lines] = [{}, []]
  for (const [statistics, analysedAt] of Object.entries(STATISTICS)) {
    await using server = await workerd(undefined, { d1Databases: ['DB'] })
    const store = { ...d1Store(server.d1()), page: (page, options) => fromD1(store.db, page, options) }
    for (const sql of statementsFor(rows, analysedAt)) if (!unused.test(sql)) await store.run(sql)
    lines.push({ rows, statistics, ...(await worstOf(store, queries, rows, count, seeks)) })
    if (process.env.VERBOSE) console.log(lines.at(-1))
  }
  report('The most rows read of each table with maxRowsRead: 2000, on local D1', lines)
}

const onLargeD1 = (): Promise<void> =>
  onD1(
    1_000_000,
    4,
    ['a late tenant', 'a small tenant, with no entry', 'a join with two small tables'],
    /INTO (?:plain|texts|bare|pairs|partial|links) /,
  )

async function onPostgres(): Promise<void> {
  const [rows, seeks, lines] = [100_000, {}, []]
  for (const statistics of ['fresh', 'from 3,000 rows', 'from 30 rows']) {
    const server = await startPostgres()
    const client = new pg.Client(server.address)
    await client.connect()
    await client.query(postgresStatements(rows, STATISTICS[statistics]).join(';'))
    const all = async (sql, params) => (await client.query(sql, params)).rows
    const store = postgresStore(all, async (sql, params) => {
      const [{ 'QUERY PLAN': plans }] = await all(`EXPLAIN (ANALYZE, FORMAT JSON) ${sql}`, params)
      return rowsIn(plans[0].Plan)
    })
    const { 'round trips': _, ...worst } = await worstOf(store, POSTGRES_QUERIES, rows, 30, seeks)
    lines.push({ rows, statistics, ...worst })
    await client.end().finally(server.close)
  }
  report('The same on a PostgreSQL server, by EXPLAIN ANALYZE', lines)
}

export async function budget(): Promise<void> {
  await onPostgres()
  await onD1(100_000, 12)
  await onLargeD1()
}
