// Prisma beside its own ways to page, and the memory of loadAll.
import { deepEqual } from 'node:assert/strict'
import { DatabaseSync } from 'node:sqlite'
import { PrismaPg } from '@prisma/adapter-pg'
import pg from 'pg'
import { loadAll } from 'with-pagination'
import { fromPrisma } from 'with-pagination/prisma'
import { fromSql } from 'with-pagination/sql'
import { pageOf } from '../sources/counted/stores.ts'
import { generatePrisma, tablesOf } from '../sources/prisma/generate.ts'
import { startPostgres } from '../support/postgres.ts'
import { interleave, median, milliseconds, ratio, report, rowsIn } from './measure.ts'

async function prismaPages(): Promise<void> {
  const server = await startPostgres()
  const client = new pg.Client(server.address)
  await client.connect()
  await client.query(`${tablesOf(false).join(';')};
    INSERT INTO "Post" (id, title, published, views) SELECT i, 't' || (i * 7 % 100003), true, i % 3 FROM generate_series(1, 200000) i;
    CREATE INDEX ON "Post" (views, id); CREATE INDEX ON "Post" (title, id); ANALYZE`)
  const { PrismaClient } = await import(await generatePrisma('postgresql'))
  const logged = new PrismaClient({
    adapter: new PrismaPg(server.address),
    log: [{ emit: 'event', level: 'query' }],
  })
  const quiet = new PrismaClient({ adapter: new PrismaPg(server.address) })
  const queries = []
  logged.$on('query', (event) => queries.push(event))

  async function contenders({ post }, field) {
    const page = pageOf({ limit: 20, sort: [{ field, direction: 'asc' }], wantsTotal: false })
    const { next, items } = await fromPrisma(post, { ...page, offset: 100_000 }, { key: 'id' })
    const [last, orderBy] = [items.at(-1), [{ [field]: 'asc' }, { id: 'asc' }]]
    const where = {
      [field]: { gte: last[field] },
      OR: [{ [field]: { gt: last[field] } }, { id: { gt: last.id } }],
    }
    const all = {
      ours: async () => (await fromPrisma(post, { ...page, cursor: next }, { key: 'id' })).items,
      own: async () =>
        (await post.findMany({ orderBy, cursor: { id: last.id }, skip: 1, take: 21 })).slice(0, 20),
      byHand: async () => (await post.findMany({ orderBy, where, take: 21 })).slice(0, 20),
    }
    deepEqual([await all.ours(), await all.own()], [await all.byHand(), await all.byHand()])
    return all
  }
  async function rowsRead(work): Promise<number> {
    queries.length = 0
    await work()
    let read = 0
    for (const { query, params } of queries) {
      const { rows } = await client.query(`EXPLAIN (ANALYZE, FORMAT JSON) ${query}`, JSON.parse(params))
      read += rowsIn(rows[0]['QUERY PLAN'][0].Plan)
    }
    return read
  }
  const tied = await contenders(logged, 'views')
  report('Rows that PostgreSQL reads for a deep page of 20 under heavy ties', [
    { "Prisma's own cursor": await rowsRead(tied.own), fromPrisma: await rowsRead(tied.ours) },
  ])
  const loose = await contenders(quiet, 'title')
  const times = await interleave(['byHand', 'ours'], 25, (name) =>
    milliseconds(async () => {
      for (let call = 0; call < 50; call++) await loose[name]()
    }),
  )
  report('Time for a Prisma page of 20 with few ties', [
    {
      'by hand, µs': Math.round(median(times.byHand) * 20),
      'ours, µs': Math.round(median(times.ours) * 20),
      ratio: ratio(times.ours, times.byHand),
    },
  ])
  await Promise.all([logged.$disconnect(), quiet.$disconnect(), client.end()])
  await server.close()
}

async function memory(): Promise<void> {
  const rows = []
  for (const size of [100_000, 1_000_000]) {
    using db = new DatabaseSync(':memory:')
    db.exec(`CREATE TABLE t (id INTEGER PRIMARY KEY, name);
      WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${size}) INSERT INTO t SELECT i, 'name ' || i FROM n`)
    const run = (sql, params) => db.prepare(sql).all(...params)
    let most = 0
    for await (const { id } of loadAll('', (page) =>
      fromSql(run, page, { sql: 'SELECT * FROM t', key: 'id' }),
    )) {
      if (id % (size / 10) > 0) continue
      globalThis.gc()
      most = Math.max(most, process.memoryUsage().heapUsed)
    }
    rows.push({ rows: size, 'most heap in use, MB': (most / 1e6).toFixed(1) })
  }
  report('Memory while loadAll walks a table', rows)
}

export async function stores(): Promise<void> {
  await memory()
  await prismaPages()
}
