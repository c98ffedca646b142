// What pages read on MariaDB, or on the server that MYSQL_URL names.
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { MYSQL_QUERIES, mysqlStatements, mysqlStore } from '../sources/budget/mysql.ts'
import { costsOf, seeksOf } from '../sources/budget/seeks.ts'
import { trial } from '../sources/budget/trial.ts'
import { expectWalks, pageOf, sortOf } from '../sources/orm/walks.ts'
import { COUNTS_ALL, numbersUpTo, startMysql } from '../support/mysql.ts'

const ROWS = 20_000
const server = await startMysql()
afterAll(server.close)
const plain = await server.connect()
beforeAll(async () => {
  for (const sql of mysqlStatements(ROWS)) await plain(sql)
  await plain(`CREATE TABLE tied (id int PRIMARY KEY, status enum('new', 'done', 'archived'), shop int, price decimal(9, 2),
    fine decimal(19, 4), ratio float, at timestamp(6) NULL, city varchar(9) CHARACTER SET latin1, code binary(16), span time,
    KEY (status, at), KEY (shop), KEY (price), KEY (fine), KEY (ratio), KEY (at), KEY (city), KEY (code), KEY (span))`)
  await plain(`INSERT INTO tied SELECT i, 1 + i % 3, i % 500, i % 2 + 0.99, i % 2 + 0.0001, i % 2 + 0.1, from_unixtime(1.7e9 + i % 2),
    elt(1 + i % 2, 'Åre', 'Malmö'), unhex(repeat(i % 2, 32)), sec_to_time(i % 2) FROM ${numbersUpTo(ROWS)} ORDER BY i`)
  await plain('ANALYZE TABLE tied')
})

describe.each(['query', 'execute'])('through %s', async (method) => {
  const store = mysqlStore(await server.connect({ method, timezone: 'Z', set: COUNTS_ALL }))
  const read = (more) => (page) => store.page(page, { sql: 'SELECT * FROM tied', key: 'id', ...more })

  describe.each(Object.keys(MYSQL_QUERIES).map((name, seed) => [name, seed]))('%s', (name, seed) => {
    const query = MYSQL_QUERIES[name]

    test("random requests under a budget get the server's own rows", async () => {
      const { ways } = await trial(store, query, { rows: ROWS, count: 20, seed: seed + method.length })
      expect(ways.seek + ways.few + ways.walk).toBeGreaterThan(20)
      if (query.isSmall) expect([ways.refused, ways.short]).toEqual([0, 0])
    })
  })

  // With an equality the server weighs other plans too, and the benchmark has what they cost.
  test('a page of 20 that an index serves reads at most 84 rows', async () => {
    const query = MYSQL_QUERIES['an integer key']
    const urls = (await seeksOf(store, query, ROWS)).filter((url) => !url.includes('kind='))
    expect(urls.length).toBeGreaterThan(40)
    const costs = await costsOf(store, query, urls)
    expect(costs.filter(({ status, read }) => status !== 200 || read > 84)).toEqual([])
  })

  test.each(['price', 'fine', 'ratio', 'at', 'city', 'code', 'span'])(
    'so does one deep in the ties of %s',
    async (field) => {
      const more = field === 'fine' ? { indexes: [{ orderBy: [field] }] } : {}
      for (const sort of [sortOf(field), sortOf(`-${field}`)])
        for (const offset of [5000, 15_000]) {
          const { next } = await read(more)(pageOf({ sort, offset, wantsTotal: false }))
          const cost = await store.cost(() =>
            read(more)(pageOf({ sort, cursor: next, limit: 20, wantsTotal: false })),
          )
          expect(cost.result.items).toHaveLength(20)
          expect(cost.read).toBeLessThanOrEqual(84)
        }
    },
  )

  test.each([
    ['status', 'done'],
    ['city', 'Åre'],
    ['city', 'Жре'],
    ['code', '1'.repeat(32)],
  ])('a filter on %s uses its index', async (field, value) => {
    const page = pageOf({
      filter: [{ field, op: 'eq', value }],
      sort: sortOf(field === 'status' ? 'at' : 'id'),
      wantsTotal: false,
    })
    expect((await store.cost(() => read()(page))).read).toBeLessThanOrEqual(84)
  })

  test('a rare tag is found by its own index', async () => {
    await plain(
      'CREATE TABLE IF NOT EXISTS tags (item int, name varchar(9), PRIMARY KEY (item, name), KEY (name, item))',
    )
    await plain("INSERT IGNORE INTO tags SELECT id, if(id % 500, 'common', 'rare') FROM tied")
    await plain('ANALYZE TABLE tags')
    const tagged = read({ maxRowsRead: 1000, related: { tags: 'SELECT item, name FROM tags' } })
    const page = pageOf({ sort: sortOf('price'), filter: [{ field: 'tags', op: 'eq', value: 'rare' }] })
    const cost = await store.cost(() => tagged(page))
    expect(cost.result).toMatchObject({ way: 'few', total: ROWS / 500 })
    expect(cost.read).toBeLessThan(2000)
  })

  test('a plain walk takes one statement for each page after the first', async () => {
    const page = { sort: sortOf('-at'), wantsTotal: false }
    const first = await store.cost(() => read()(pageOf(page)))
    const second = await store.cost(() => read()(pageOf({ ...page, cursor: first.result.next })))
    expect([first.trips, second.trips]).toEqual([2, 1])
  })

  test('under a budget an ENUM sorts few rows, also those of a list, and no index serves its order', async () => {
    const indexes = [{ where: ['status'], orderBy: ['at'] }, { where: ['shop'] }]
    const budgeted = read({ maxRowsRead: 2000, indexes })
    const sort = sortOf('status')
    const few = await store.all('SELECT * FROM tied WHERE shop IN (1, 2) ORDER BY status, id')
    await expectWalks(budgeted, few, { sort, filter: [{ field: 'shop', op: 'in', value: [1, 2] }] })
    await expect(budgeted(pageOf({ sort }))).rejects.toMatchObject({ code: 'too_costly' })
    const filter = [{ field: 'status', op: 'in', value: ['new', 'done'] }]
    expect(await budgeted(pageOf({ sort: sortOf('at'), filter }))).toMatchObject({
      way: 'seek',
      items: await store.all("SELECT * FROM tied WHERE status <> 'archived' ORDER BY at, id LIMIT 7"),
    })
  })
})
