import { DatabaseSync } from 'node:sqlite'
import { afterAll, describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { fetchPage, items, tail } from 'with-pagination/client'
import { fields } from 'with-pagination/filters'
import { openapi } from 'with-pagination/openapi'
import { countedTable, fromSql } from 'with-pagination/sql'
import { fromStore } from 'with-pagination/store'
import { get, linksOf, listen, span, walk } from '../../support/http.ts'
import { newPglite } from '../../support/pglite.ts'
import { random } from '../../support/random.ts'
import { insertOf } from '../lists/posts.ts'
import { pageOf } from '../orm/walks.ts'
import { passing, sorted, storeOf } from '../store/in-memory.ts'
import { expectPositions, NOT_FOUND } from './suite.ts'

const r = random(3)
const orNull = (values) => (r.chance(25) ? null : r.pick(values))
const ROWS = r.list(40, (at) => ({
  id: at + 1,
  shop: at % 8 === 7 ? 2 : 1,
  code: `${at % 5}`,
  a: orNull([1, 2]),
  b: orNull(['x', 'y', 'z']),
}))
const OWN = ROWS.filter(({ shop }) => shop === 1)
const TABLE = `CREATE TABLE things (id integer PRIMARY KEY, shop integer, code text, a integer, b text); ${insertOf('things', ROWS.map(Object.values))}`

const sqlite = new DatabaseSync(':memory:')
const pglite = await newPglite()
afterAll(() => pglite.close())
sqlite.exec(TABLE)
await pglite.exec(TABLE)
const run = (sql, params) =>
  sqlite
    .prepare(sql)
    .all(...params)
    .map((row) => ({ ...row }))
const source = { sql: 'SELECT * FROM things WHERE shop = 1', key: 'id' }
const onSqlite = (options?) => (page) => fromSql(run, page, { ...source, ...options })
const onPostgres =
  (options?, db = pglite) =>
  (page) =>
    fromSql(async (sql, params) => (await db.query(sql, params)).rows, page, {
      ...source,
      engine: 'postgres',
      ...options,
    })
const inStore = (options?) => (page) => fromStore(page, { ...storeOf(OWN).options, ...options })

const SOURCES = [
  ['SQLite', onSqlite, false],
  [
    'SQLite with a budget',
    (options) => onSqlite({ maxRowsRead: 400, indexes: [{ orderBy: ['a'] }], ...options }),
    false,
  ],
  ['PostgreSQL', onPostgres, true],
  ['a store', inStore, false],
]

describe.each(SOURCES)('on %s', (name, on, isHigh) => {
  test.each(span(1, name === 'PostgreSQL' ? 4 : 20))(
    'under ties, NULLs and mixed directions, with seed %i',
    async (seed) => {
      const r = random(seed)
      const sort = [...new Set(r.list(r.int(3), () => r.pick(['a', 'b'])))].map((field) => ({
        field,
        direction: r.pick(['asc', 'desc']),
        ...(r.chance(25) && { nulls: r.pick(['first', 'last']) }),
      }))
      const filter = r.pick([
        [],
        [{ field: 'b', op: 'ne', value: 'y' }],
        [{ field: 'id', op: 'in', value: span(3, 20) }],
        [{ field: 'id', op: 'gt', value: 33 }],
      ])
      const descends = sort.length > 0 && sort.every(({ direction }) => direction === 'desc')
      const all = sorted(
        passing(OWN, filter),
        [...sort, { field: 'id', direction: descends ? 'desc' : 'asc' }],
        isHigh,
      )
      const places = [0, 1, r.int(all.length), all.length - 2, all.length - 1]
      await expectPositions(on(), all, { sort, filter, limit: r.pick([1, 4, 7, 50]) }, places)
    },
  )

  test('a key of several columns is a JSON array', async () => {
    const read = on({ key: ['code', 'id'] })
    const all = sorted(
      OWN,
      ['code', 'id'].map((field) => ({ field, direction: 'asc' })),
    )
    await expectPositions(read, all, {}, [0, 20], ({ code, id }) => JSON.stringify([code, id]))
    await expectPositions(read, all, {}, [9], ({ code, id }) => JSON.stringify([+code, `${id}`]))
    for (const cursor of ['at:1', 'at:["0"]', 'around:["0",null]', 'at:["0",9007199254740993]'])
      await expect(read(pageOf({ cursor }))).rejects.toMatchObject({
        code: 'invalid_cursor',
        detail: expect.stringMatching(/JSON array of 2/),
      })
  })

  test("an item that is missing, another tenant's or filtered out is the same 404", async () => {
    const filter = [{ field: 'id', op: 'ne', value: 3 }]
    for (const key of [
      '999',
      '8',
      '3',
      '',
      'abc',
      "1' OR '1",
      '1.5',
      '1e999',
      '9'.repeat(30),
      '\0',
      '\ud800',
    ])
      for (const kind of ['at', 'around'])
        await expect(on()(pageOf({ filter, cursor: `${kind}:${key}` })), key).rejects.toMatchObject(NOT_FOUND)
  })

  test('a key that repeats is a TypeError, and the end of an empty list is empty', async () => {
    await expect(on({ key: 'code' })(pageOf({ cursor: 'at:1' }))).rejects.toThrow(/key must be unique/)
    const found = await on()(pageOf({ cursor: 'last', filter: [{ field: 'id', op: 'lt', value: 0 }] }))
    expect(found).toMatchObject({ items: [], total: 0, next: undefined, prev: undefined })
  })
})

test.each([
  ['a number that has no affinity', 'id + 0', '5', 5],
  ['digits that have none', "id || ''", '5', '5'],
  ['digits with a zero before them', "'0' || id", '05', '05'],
  ['an integer past 2^53', 'CAST(9007199254740992 + id AS INTEGER)', '9007199254740997', 9007199254740997n],
  ['text with a colon and brackets', "'[a:' || id || ']'", '[a:5]', '[a:5]'],
])('on SQLite the key can be %s', async (_, expression, text, id) => {
  const exactly = (sql, params) => sqlite.prepare(sql, { readBigInts: typeof id === 'bigint' }).all(...params)
  const options = { sql: `SELECT ${expression} AS id FROM things`, key: 'id' }
  expect((await fromSql(exactly, pageOf({ cursor: `at:${text}`, limit: 1 }), options)).items).toEqual([
    { id },
  ])
})

test("on PostgreSQL a text that is not of the key's type leaves a transaction usable", () =>
  pglite.transaction(async (tx) => {
    const read = onPostgres({ sql: 'SELECT md5(id::text)::uuid AS id FROM things' }, tx)
    await expect(read(pageOf({ cursor: 'around:42' }))).rejects.toMatchObject(NOT_FOUND)
    const id = 'c4ca4238-a0b9-2382-0dcc-509a6f75849b'
    expect((await read(pageOf({ cursor: `at:${id}`, limit: 1 }))).items).toEqual([{ id }])
  }))

test('a store that overlooks the key does not open at another item', async () => {
  const read = inStore({ find: ({ offset, limit }) => OWN.slice(offset, offset + limit) })
  await expect(read(pageOf({ cursor: 'at:20' }))).rejects.toMatchObject(NOT_FOUND)
})

test('a counted table has them too', async () => {
  const counted = countedTable({ table: 'things', key: 'id', indexes: [{ where: ['shop'] }] })
  sqlite.exec('CREATE INDEX by_shop ON things (shop)')
  await counted.install(run)
  await expectPositions((page) => fromSql(run, page, counted.query({ where: { shop: 1 } })), OWN, {}, [0, 17])
})

test('a walk that runs out on either side of an item loses no row', async () => {
  const sql =
    'WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < 300) SELECT id, id % 23 AS a FROM n'
  const app = withPagination((_, page) => onSqlite({ sql, maxRowsRead: 50 })(page), fields({ a: 'number' }))
  const expected = span(1, 13).map((n) => ({ id: 23 * n, a: 0 }))
  for (const cursor of ['last', 'at:23', 'around:161', 'around:299']) {
    const url = `/?a=0&limit=4&cursor=${cursor}`
    const [[, ...before], after] = [await walk(app, url, 'prev'), await walk(app, url)]
    expect([...before.reverse(), ...after].flat(), cursor).toEqual(expected)
  }
})

describe('the last link', () => {
  const lastOf = async (read, options?, url = '/?limit=10') =>
    linksOf(
      await get(
        withPagination((_, page) => read(page), options),
        url,
      ),
    ).last?.split('?')[1]

  test('has an offset where that reaches the end', async () => {
    expect(await lastOf(onSqlite())).toBe('offset=30&limit=10')
  })

  test.each([
    ['there is no total', onSqlite({ count: false })],
    ['maxOffset is less', onSqlite(), { maxOffset: 20 }],
    ['the endpoint pages by cursor', inStore(), { pagesBy: 'cursor' }],
    ['a budget cannot skip so far', onSqlite({ maxRowsRead: 50, count: () => 500 })],
  ])('has cursor=last where %s', async (_, read, options) => {
    expect(await lastOf(read, options)).toBe('cursor=last&limit=10')
  })

  test('is left out for a handler with cursors of its own, which gets these texts like any other', async () => {
    expect(await lastOf(() => ({ items: [1], next: 'b' }))).toBeUndefined()
    expect(await lastOf(onSqlite({ count: false }), { pagesBy: 'offset' })).toBeUndefined()
    const app = withPagination((_, { cursor }) => ({ items: [cursor] }))
    expect(await (await get(app, '/?cursor=at:42')).json()).toEqual(['at:42'])
    expect(
      (
        await get(
          withPagination((_, page) => fromArray(OWN, page)),
          '/?cursor=last',
        )
      ).status,
    ).toBe(400)
  })
})

test('our client starts from them', async () => {
  await using server = await listen(withPagination((_, page) => onSqlite()(page)))
  expect(await Array.fromAsync(items(`${server.url}/?cursor=at:30&limit=4`))).toEqual(OWN.slice(26))
  expect(await Array.fromAsync(items(`${server.url}/?cursor=around:30&limit=3`))).toEqual(OWN.slice(25))
  const last = await fetchPage(`${server.url}/?cursor=last&limit=4`, { headers: { prefer: 'count=exact' } })
  expect(last).toMatchObject({ items: OWN.slice(-4), total: 35, hasMore: false })
  expect(
    await Array.fromAsync(
      items(`${server.url}/?cursor=last&limit=4`, { headers: { prefer: 'count=exact' } }),
    ),
  ).toEqual(last.items)
  expect((await fetchPage(last.links.prev)).items).toEqual(OWN.slice(-8, -4))
  await expect(fetchPage(`${server.url}/?cursor=at:8`)).rejects.toMatchObject({ status: 404 })
})

test.each([0, 5])(
  'a follower that opens at the end of %i events misses none that come later',
  async (count) => {
    sqlite.exec('DROP TABLE IF EXISTS events; CREATE TABLE events (id INTEGER PRIMARY KEY)')
    const add = (ids) =>
      ids.length > 0 &&
      sqlite.exec(
        insertOf(
          'events',
          ids.map((id) => [id]),
        ),
      )
    add(span(1, count))
    const app = withPagination((_, page) => onSqlite({ sql: 'SELECT * FROM events' })(page), {
      longPoll: { timeoutMs: 20 },
    })
    let isFirst = true
    await using server = await listen(async (request) => {
      const response = await app(request)
      if (isFirst) add(span(count + 1, 12))
      isFirst = false
      return response
    })
    const seen = []
    for await (const { id } of tail(`${server.url}/?cursor=last&limit=2`))
      if (seen.push(id) && id === 12) break
    expect(seen).toEqual(span(Math.max(1, count - 1), 12))
  },
)

test('openapi describes them', () => {
  const { parameters, responses } = openapi({}, {})
  expect(parameters.find(({ name }) => name === 'cursor').description).toMatch(
    /`last`.*`at:KEY`.*`around:KEY`/,
  )
  expect(responses[404].description).toMatch(/not in the list/)
})
