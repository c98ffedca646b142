// checkEndpoint must report nothing on our own sources, nor on what a correct handler is free to do.
import { DatabaseSync } from 'node:sqlite'
import { doublePrecision, integer, pgTable, text, timestamp } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'
import { Kysely, PGliteDialect } from 'kysely'
import { afterAll, describe, expect, test } from 'vitest'
import { fromArray } from 'with-pagination'
import { odata } from 'with-pagination/dialects'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fields } from 'with-pagination/filters'
import { fromKysely } from 'with-pagination/kysely'
import { fromSql } from 'with-pagination/sql'
import { checkEndpoint } from 'with-pagination/testing'
import { storeOf } from '../sources/store/in-memory.ts'
import { examplesOf, importExample } from '../support/docs.ts'
import { newPglite } from '../support/pglite.ts'
import { workerd } from '../support/workerd.ts'
import { insertOf, OPTIONS, productsOf, SQLITE_TABLE } from './products.ts'

const CLEAN = { ok: true, problems: [] }
const expectClean = async (handler, options = OPTIONS, url = '/products') =>
  expect(await checkEndpoint(url, handler, options)).toEqual(CLEAN)

test.each([1, 3, 4])('arrays, SQLite and a store, with rows of seed %i', async (seed) => {
  const rows = productsOf(seed * seed * 3 + 9, seed)
  using db = new DatabaseSync(':memory:')
  db.exec(`${SQLITE_TABLE}; ${insertOf(rows)}`)
  const run = (sql, params) => db.prepare(sql).all(...params)
  const options = { ...OPTIONS, maxLimit: seed % 2 ? 1000 : 20 }
  await expectClean((page) => fromArray(rows, page), options)
  await expectClean((page) => fromSql(run, page, { sql: 'SELECT * FROM products', key: 'id' }), options)
  await expectClean(storeOf(rows).read, options)
})

describe('on PostgreSQL, with an enum, a linguistic collation, decimals, floats and microseconds', async () => {
  const client = await newPglite()
  afterAll(() => client.close())
  await client.exec(`CREATE TYPE kind AS ENUM ('tool', 'part', 'kit');
    CREATE TABLE products (id int PRIMARY KEY, shop bigint, name text COLLATE "unicode", code char(9) COLLATE "unicode",
      kind kind, price real, stock numeric(5, 2), fragile int, made timestamptz, note text);
    ${insertOf(productsOf(40))};
    UPDATE products SET made = made + id % 3 * interval '1 microsecond';
    ALTER TABLE products ALTER fragile TYPE boolean USING fragile = 1`)
  const run = async (sql, params) => (await client.query(sql, params)).rows

  test('plain SQL', () =>
    expectClean((page) =>
      fromSql(run, page, { engine: 'postgres', sql: 'SELECT * FROM products', key: 'id' }),
    ))

  test('Kysely, where the enum is declared as text', () => {
    const db = new Kysely({ dialect: new PGliteDialect({ pglite: client }) })
    const query = db.selectFrom('products').selectAll()
    return expectClean((page) => fromKysely(db, page, { query, key: 'id' }), fields({ kind: 'string' }))
  })

  test('Drizzle', () => {
    const columns = {
      id: integer(),
      name: text(),
      price: doublePrecision(),
      made: timestamp({ withTimezone: true }),
    }
    const products = pgTable('products', columns)
    const db = drizzle({ client })
    const { name, made } = products
    const handler = (page) => fromDrizzle(db, page, { query: db.select().from(products), key: 'id' })
    return expectClean(handler, fields({ name, made }))
  })
})

describe('inside workerd', async () => {
  const stores = { d1Databases: ['DB'], kvNamespaces: ['KV'], r2Buckets: ['R2'] }
  const server = await workerd('test/testing/worker.ts', stores)
  afterAll(server.close)
  const ask = async (path) => (await fetch(`${server.directUrl}/${path}`)).json()
  await ask('load/120')

  test.each(['d1', 'budget', 'indexes', 'counted', 'kv', 'r2'])('%s', async (name) => {
    expect(await ask(name)).toEqual(CLEAN)
  })

  test('a fault is reported there too', async () => {
    expect((await ask('misspelt')).problems).toContainEqual(expect.stringMatching(/the field "price"/))
  })
})

describe('a correct handler may', () => {
  const rows = productsOf(50)
  const mapped = (change) => (page) => {
    const { items, total } = fromArray(rows, page)
    return { items: items.map(change), total }
  }

  test('leave fields out of its items, and its key too', () => expectClean(mapped(({ kind }) => ({ kind }))))

  test('add a field that is new at each request', () => {
    let signed = 0
    return expectClean(mapped((row) => ({ url: `/file?signature=${signed++}`, ...row })))
  })

  test('give plain values, of which some are equal', () =>
    expectClean(
      mapped(({ stock }) => stock),
      {},
    ))

  test('give decimals as text', () => {
    const rows = ['1.98', '18.86', '2.98', '9.91'].map((price, id) => ({ id, price }))
    return expectClean((page) => fromArray(rows, page), fields({ price: 'number' }))
  })

  test('give lists and nested objects', () => {
    const nested = rows.map(({ id, name, kind, code }) => ({
      id,
      tags: [kind, name],
      maker: id % 4 ? { code } : null,
    }))
    const options = fields({ tags: 'string', 'maker.code': 'string' }, { sort: ['maker.code'] })
    return expectClean((page) => fromArray(nested, page), options)
  })

  test('have other dialects, a deepest offset and no totals', () =>
    expectClean(
      mapped((row) => row),
      { ...OPTIONS, dialects: [odata()], maxOffset: 10, count: false },
    ))

  test('be narrowed and sorted by the URL', () =>
    expectClean(
      mapped((row) => row),
      OPTIONS,
      '/p?kind=kit&sort=-price',
    ))

  test('open at its last page, as a chat does', () =>
    expectClean(
      ({ cursor = `<${rows.length}`, limit }) => {
        const at = Number(cursor.slice(1))
        const [start, end] = cursor[0] === '<' ? [Math.max(0, at - limit), at] : [at, at + limit]
        return {
          items: rows.slice(start, end),
          prev: start ? `<${start}` : null,
          next: end < 50 ? `>${end}` : null,
        }
      },
      { pagesBy: 'cursor', maxLimit: 20 },
    ))
})

test("the guide's options pass, and fail with the problem that it shows", async () => {
  const { options } = await importExample('docs/guide.md', 'listMoons')
  using db = new DatabaseSync(':memory:')
  db.exec(examplesOf('docs/guide.md', 'sql')[0])
  const run = (sql, params) => db.prepare(sql).all(...params)
  const check = (sql) => checkEndpoint('/', (page) => fromSql(run, page, { sql, key: 'id' }), options)
  expect(await check('SELECT * FROM moons')).toEqual(CLEAN)
  const { problems } = await check('SELECT id, name, planet FROM moons')
  expect(problems).toContain(examplesOf('docs/guide.md', 'text')[0].trim())
})
