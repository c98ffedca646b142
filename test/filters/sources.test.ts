import { afterAll, describe, expect, test } from 'vitest'
import { fromArray } from 'with-pagination'
import { fromKV, fromR2 } from 'with-pagination/cloudflare'
import { countedTable, fromSql } from 'with-pagination/sql'
import { d1Store, pageOf } from '../sources/counted/stores.ts'
import { span } from '../support/http.ts'
import { newPglite } from '../support/pglite.ts'
import { workerd } from '../support/workerd.ts'
import { expectAgreement, insertion, POSTGRES_TABLE } from './agreement.ts'

const eq = (field, value) => ({ field, op: 'eq', value })
const ids = ({ items }) => items.map(({ id }) => id)

describe('D1', async () => {
  const server = await workerd(undefined, { d1Databases: ['DB'], kvNamespaces: ['KV'], r2Buckets: ['R2'] })
  afterAll(server.close)
  const store = d1Store(server.d1())
  await store.batch([
    'CREATE TABLE posts (id INTEGER PRIMARY KEY, kind TEXT, title TEXT)',
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000) INSERT INTO posts SELECT i, 'k' || (i % 4), 't' || (i % 7) FROM n",
    'CREATE INDEX by_kind ON posts (kind, title)',
  ])
  const posts = { sql: 'SELECT * FROM posts', key: 'id' }
  const sort = [{ field: 'title', direction: 'desc' }]

  test('it agrees with fromArray, however a date is stored', async () => {
    const forms = [
      (date) => `'${date.toISOString()}'`,
      (date) => `datetime(${date / 1000}, 'unixepoch')`,
      (date) => `'${new Date(+date + 3_600_000).toISOString().slice(0, -1)}+01:00'`,
      (date) => date / 1000,
      (date) => +date,
    ]
    await store.batch([
      'CREATE TABLE things (id INTEGER PRIMARY KEY, word TEXT, other, whole INTEGER, part REAL, big INTEGER, flag BOOLEAN, at DATETIME)',
      insertion((date, id) => forms[id % forms.length](date)),
    ])
    const options = {
      sql: 'SELECT * FROM things WHERE id < ?2 OR id = ?1 -- end',
      params: [110, 100],
      key: 'id',
    }
    await expectAgreement((page) => store.page(page, options), 250)
  })

  test('1,000 ids, 20 conditions and a long search in many letters fit its limits', async () => {
    const title = `${'абвгдежзийклмнопрстуфхцчшщъыьэюяåäöñ'.repeat(20)}`
    await store.run(`UPDATE posts SET title = '${title}' WHERE id = 500`)
    const search = { field: ['title', 'kind'], op: 'search', value: `АБВ${title.slice(3)}` }
    const filter = [{ field: 'id', op: 'in', value: span(1, 1000) }, ...Array(19).fill(search)]
    expect(await store.page(pageOf({ filter: filter.slice(0, 1), limit: 1000 }), posts)).toMatchObject({
      total: 1000,
    })
    const { next } = await store.page(
      pageOf({ sort: [{ field: 'kind', direction: 'asc' }], limit: 1 }),
      posts,
    )
    expect(
      ids(
        await store.page(
          pageOf({ filter, sort: [{ field: 'kind', direction: 'asc' }], cursor: next }),
          posts,
        ),
      ),
    ).toEqual([500])
  })

  test('a list of 1,000 values to leave out fits its limits', async () => {
    const filter = span(1, 1000).map((value) => ({ field: 'id', op: 'ne', value }))
    expect(await store.page(pageOf({ filter, limit: 1 }), posts)).toMatchObject({
      items: [{ id: 1001 }],
      total: 19_000,
    })
  })

  test('a pattern with a wildcard that is too long for D1 is a 400', async () => {
    const search = (length) =>
      store.page(
        pageOf({ filter: [{ field: 'title', op: 'contains', value: 'x'.repeat(length), wildcards: [0] }] }),
        posts,
      )
    expect((await search(48)).total).toBe(0)
    await expect(search(49)).rejects.toMatchObject({ code: 'invalid_filter' })
  })

  test('with an index, a cursor page under an equality stays within its bound', async () => {
    const filter = [eq('kind', 'k1')]
    const { next } = await store.page(pageOf({ filter, sort, offset: 4000 }), posts)
    const { read, result } = await store.cost(() =>
      store.page(pageOf({ filter, sort, cursor: next, wantsTotal: false }), posts),
    )
    expect(result.items).toEqual(
      await store.run(
        "SELECT * FROM posts WHERE kind = 'k1' ORDER BY title DESC, id DESC LIMIT 50 OFFSET 4050",
      ),
    )
    expect(read).toBeLessThanOrEqual(4 * 51)
  })

  test("a counted table's index serves an equality, on a column that is not selected too", async () => {
    const counted = countedTable({
      table: 'posts',
      key: 'id',
      indexes: [{}, { where: ['kind'], orderBy: ['title'] }],
    })
    await counted.install(store.db)
    const page = (filter, where?) =>
      store.cost(() =>
        store.page(pageOf({ filter, sort, offset: 3000 }), counted.query({ select: ['id', 'title'], where })),
      )
    for (const [filter, isCheap] of [
      [[eq('kind', 'k1')], true],
      [[{ field: 'kind', op: 'in', value: ['k1'] }], true],
      [[{ field: 'kind', op: 'isNull', value: true }], true],
      [[{ field: 'kind', op: 'in', value: ['k1', 'k2'] }], false],
      [[{ field: 'kind', op: 'ne', value: 'k1' }], false],
      [[eq('kind', 'k1'), { field: 'id', op: 'gt', value: 99 }], false],
    ]) {
      const { read, result } = await page(filter)
      const plain = await store.page(pageOf({ filter, sort, offset: 3000 }), posts)
      expect([ids(result), result.total, read < 500]).toEqual([ids(plain), plain.total, isCheap])
    }
    expect((await page([eq('kind', 'k1')], { kind: 'k2' })).result).toMatchObject({ items: [], total: 0 })
  })

  test("the handler's own total is not used under a filter", async () => {
    const options = { ...posts, count: () => 20_000, exactCount: true }
    const page = await store.page(pageOf({ filter: [eq('kind', 'k0')], offset: 4990, limit: 2 }), options)
    expect([ids(page), page.total]).toEqual([[19_964, 19_968], 5000])
  })

  test('KV and R2 refuse a filter', async () => {
    const page = pageOf({ filter: [eq('key', 'a')] })
    const refusal = { code: 'invalid_filter', status: 400 }
    await expect(fromKV(await server.miniflare.getKVNamespace('KV'), page)).rejects.toMatchObject(refusal)
    await expect(fromR2(await server.miniflare.getR2Bucket('R2'), page)).rejects.toMatchObject(refusal)
  })
})

describe('PostgreSQL', async () => {
  const db = await newPglite()
  afterAll(() => db.close())
  const read = (page, sql, params = []) =>
    fromSql(async (text, values) => (await db.query(text, values)).rows, page, {
      engine: 'postgres',
      sql,
      params,
      key: 'id',
    })

  test.each(['timestamptz', 'timestamp'])(
    'it agrees with fromArray, with a %s in another time zone',
    async (type) => {
      await db.exec(
        `SET TimeZone = 'Asia/Tokyo'; DROP TABLE IF EXISTS things; ${POSTGRES_TABLE(type)}; ${insertion((date) => `'${date.toISOString()}'`)}`,
      )
      await expectAgreement(
        (page) => read(page, 'SELECT * FROM things WHERE id < $1 OR id = $2 -- end', [100, 110]),
        300,
      )
    },
  )

  test("text that is no uuid is the client's mistake, unless the handler sent it", async () => {
    const id = '00000000-0000-0000-0000-00000000000a'
    await db.exec(
      `CREATE TABLE keys (id uuid PRIMARY KEY, day date); INSERT INTO keys VALUES ('${id}', '2026-01-31')`,
    )
    const filtered = (...filter) => read(pageOf({ filter }), 'SELECT * FROM keys')
    expect(ids(await filtered(eq('id', id), { field: 'id', op: 'endsWith', value: 'A' }))).toEqual([id])
    expect(ids(await filtered({ field: 'day', op: 'gte', value: new Date('2026-01-31T10:00Z') }))).toEqual([])
    await expect(filtered(eq('id', 'abc'))).rejects.toMatchObject({ code: 'invalid_filter' })
    const own = read(pageOf({ filter: [eq('id', id)] }), 'SELECT * FROM keys WHERE id = $1', ['abc'])
    await expect(own).rejects.toMatchObject({ code: '22P02' })
  })
})

test('in fromArray, an array passes if one of its entries does, and passes ne if none is equal', () => {
  const rows = [['a'], ['b', 'a'], ['ab'], [], null].map((tags, id) => ({ id, tags }))
  const passing = (op, value) => ids(fromArray(rows, pageOf({ filter: [{ field: 'tags', op, value }] })))
  expect(passing('eq', 'a')).toEqual([0, 1])
  expect(passing('in', ['b', 'ab'])).toEqual([1, 2])
  expect(passing('ne', 'a')).toEqual([2, 3])
  expect(passing('startsWith', 'a')).toEqual([0, 1, 2])
  expect(passing('contains', ',')).toEqual([])
})

test('fromArray reads values as JSON and drivers give them', () => {
  const rows = [
    { id: 1, at: '2026-01-31 12:00:00', flag: 1, big: '9007199254740993', author: { name: 'Ann' } },
    { id: 2, at: 1769860800, flag: true, big: 9007199254740993n, author: { name: 'Ann' } },
    { id: 3, at: 'soon', flag: 0, big: '9007199254740992', author: null },
  ]
  for (const condition of [
    eq('at', new Date('2026-01-31T12:00Z')),
    eq('flag', true),
    eq('big', 9007199254740993n),
    eq('author.name', 'Ann'),
  ]) {
    expect(ids(fromArray(rows, pageOf({ filter: [condition] })))).toEqual([1, 2])
  }
})
