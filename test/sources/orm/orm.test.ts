import { DatabaseSync } from 'node:sqlite'
import { Kysely, MssqlQueryCompiler, PGliteDialect } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { afterAll, describe, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fields } from 'with-pagination/filters'
import { fromKysely } from 'with-pagination/kysely'
import { examplePath } from '../../support/docs.ts'
import { walk } from '../../support/http.ts'
import { newPglite } from '../../support/pglite.ts'
import { workerd } from '../../support/workerd.ts'
import { drizzleSuite, relationsOf, tablesOf, VERSIONS } from './drizzle-suite.ts'
import { findManySuite } from './find-many-suite.ts'
import { kyselySuite } from './kysely-suite.ts'
import { pageOf, START, sortOf } from './walks.ts'

const server = await workerd(undefined, { d1Databases: ['DB', 'BIG'] })
const d1 = server.d1()
const pglite = await newPglite()
afterAll(() => Promise.all([server.close(), pglite.close()]))

describe.each(VERSIONS)('Drizzle %s', (_, name) => {
  describe('on D1', async () => {
    const { drizzle } = await import(`${name}/d1`)
    await drizzleSuite(name, 'sqlite', drizzle(d1, await relationsOf(name, 'sqlite')))
  })

  describe('on PGlite', async () => {
    const { drizzle } = await import(`${name}/pglite`)
    const db = drizzle({ client: pglite, ...(await relationsOf(name, 'postgres')) })
    await drizzleSuite(name, 'postgres', db)

    test("a transaction's query sees the transaction's rows", async () => {
      const { authors } = await tablesOf(name, 'postgres')
      const total = await db.transaction(async (tx) => {
        await tx.insert(authors).values({ id: 9 })
        return (await fromDrizzle(tx, pageOf({ limit: 1 }), { query: tx.select().from(authors), key: 'id' }))
          .total
      })
      expect(total).toBe(4)
    })
  })

  describe('findMany on D1', async () => {
    const { drizzle } = await import(`${name}/d1`)
    await findManySuite(name, 'sqlite', (config) => drizzle(d1, config))
  })

  describe('findMany on PGlite', async () => {
    const { drizzle } = await import(`${name}/pglite`)
    await findManySuite(name, 'postgres', (config) => drizzle({ client: pglite, ...config }))
  })

  test('text and bytes in a cursor pass through a driver that sends JSON', async () => {
    const sqlite = new DatabaseSync(':memory:')
    sqlite.exec(`CREATE TABLE authors (id INTEGER PRIMARY KEY, nick, name);
      INSERT INTO authors (nick) VALUES (''), ('Å'), ('a' || char(0)), (CAST(x'ff' AS TEXT)), (x'00'), (x'01'), ('b')`)
    async function all(sql, params) {
      const statement = sqlite.prepare(sql)
      statement.setReturnArrays(true)
      return statement.all(...JSON.parse(JSON.stringify(params)))
    }
    const client = name === 'drizzle-orm' ? async (...args) => ({ rows: await all(...args) }) : { all }
    const db = (await import(`${name}/sqlite-proxy`)).drizzle(client)
    const query = db.select().from((await tablesOf(name, 'sqlite')).authors)
    const app = withPagination((_, page) =>
      fromDrizzle(db, page, { query, key: 'id', orderBy: sortOf('nick') }),
    )
    expect((await walk(app, '/?limit=1')).flat().map(({ id }) => id)).toEqual([1, 3, 7, 2, 4, 5, 6])
  })

  test('another database is refused', async () => {
    const { drizzle } = await import(`${name}/singlestore-proxy`)
    const { int, singlestoreTable } = await import(`${name}/singlestore-core`)
    const db = drizzle(() => ({ rows: [] }))
    const query = db.select().from(singlestoreTable('posts', { id: int() }))
    await expect(fromDrizzle(db, pageOf(), { query, key: 'id' })).rejects.toThrow(
      /PostgreSQL or MySQL, got "SingleStore/,
    )
  })

  test('a filter that its column cannot answer is refused', async () => {
    const db = (await import(`${name}/d1`)).drizzle(d1)
    const query = db.select().from((await tablesOf(name, 'sqlite')).posts)
    const filtered = (field, op, value) =>
      fromDrizzle(db, pageOf({ filter: [{ field, op, value }] }), { query, key: 'id' })
    await expect(filtered('views', 'gt', 9n)).rejects.toMatchObject({ code: 'invalid_filter' })
    await expect(filtered('createdAt', 'gt', '2026')).rejects.toThrow(/createdAt in filters must be "date"/)
    await expect(filtered('isPublished', 'eq', 'false')).rejects.toThrow(/must be "boolean"/)
  })
})

describe('Kysely', () => {
  describe('on D1', () => kyselySuite('sqlite', new Kysely({ dialect: new D1Dialect({ database: d1 }) })))
  describe('on PGlite', () => kyselySuite('postgres', new Kysely({ dialect: new PGliteDialect({ pglite }) })))

  test('another database is refused', async () => {
    const dialect = Object.assign(new PGliteDialect({ pglite }), {
      createQueryCompiler: () => new MssqlQueryCompiler(),
    })
    const db = new Kysely({ dialect })
    const query = db.selectFrom('posts').selectAll()
    await expect(fromKysely(db, pageOf(), { query, key: 'id' })).rejects.toThrow(/PostgreSQL or MySQL/)
  })
})

test.each([
  [
    'published',
    '?sort=-createdAt&createdAt[gte]=1970-01-01T00:00:02Z',
    { id: 3, title: 'c', isPublished: true, createdAt: '1970-01-01T00:00:03.000Z' },
    [3, 2],
  ],
  ['newest', '?', { id: 4, title: 'd', createdAt: 4 }, [4, 3, 2, 1]],
])("the docs' example %s, in workerd", async (name, query, first, ids) => {
  const path = examplePath('docs/recipes/orms.md', `const ${name}`)
  const contents = `import { ${name} } from ${JSON.stringify(path)}; export default { fetch: ${name} }`
  await using worker = await workerd({ contents }, { d1Databases: ['DB'] }, { minify: true })
  await (
    await worker.miniflare.getD1Database('DB')
  ).exec(`CREATE TABLE posts (id INTEGER PRIMARY KEY, title, is_published, created_at)
    INSERT INTO posts VALUES (1, 'a', 1, 1), (2, 'b', 1, 2), (3, 'c', 1, 3), (4, 'd', 0, 4)`)
  const items = (await walk(fetch, `${worker.url}/${query}&limit=1`)).flat()
  expect([items[0], items.map(({ id }) => id)]).toEqual([first, ids])
})

test('a handler can sort by a column which it keeps out of the response', async () => {
  const { integer, sqliteTable, text } = await import('drizzle-orm/sqlite-core')
  const { drizzle } = await import('drizzle-orm/d1')
  const posts = sqliteTable('posts', { id: integer().primaryKey(), title: text(), score: integer() })
  const ranked = withPagination(
    async (_request, page, { DB }) => {
      const result = await fromDrizzle(drizzle(DB), page, {
        query: drizzle(DB).select().from(posts),
        key: 'id',
      })
      return { ...result, items: result.items.map(({ score, ...item }) => item) }
    },
    fields({ score: posts.score }, { unchecked: ['score'] }),
  )
  await using own = await workerd(undefined, { d1Databases: ['DB'] })
  const DB = await own.miniflare.getD1Database('DB')
  await DB.exec(
    "CREATE TABLE posts (id INTEGER PRIMARY KEY, title, score); INSERT INTO posts VALUES (1, 'a', 5), (2, 'b', 9)",
  )
  expect((await walk((request) => ranked(request, { DB }), '/?sort=-score&limit=1')).flat()).toEqual([
    { id: 2, title: 'b' },
    { id: 1, title: 'a' },
  ])
})

describe('rows read on D1', async () => {
  const big = server.d1('BIG')
  await big.exec(`CREATE TABLE authors (id INTEGER PRIMARY KEY, name); INSERT INTO authors VALUES (0, 'a'), (1, 'b')
    CREATE TABLE posts (id INTEGER PRIMARY KEY, author_id INTEGER, created_at INTEGER); CREATE INDEX by_time ON posts (created_at)
    INSERT INTO posts WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5000) SELECT i, i % 3, ${START / 1000} + i / 900 FROM n`)

  // The ORMs keep D1's figures to themselves, so each statement that they bind is run once more.
  let statements = []
  const watched = {
    batch: (list) => big.batch(list),
    prepare: (sql) => ({
      bind(...params) {
        statements.push(big.prepare(sql).bind(...params))
        return statements.at(-1)
      },
    }),
  }
  async function costOf(read) {
    statements = []
    const { items, next } = await read()
    const results = await big.batch(statements)
    return {
      next,
      ids: items.map(({ id }) => id),
      read: results.reduce((sum, { meta }) => sum + meta.rows_read, 0),
    }
  }

  const sql =
    'SELECT posts.id, created_at AS createdAt, name FROM posts LEFT JOIN authors ON authors.id = author_id'
  const byHand = (page) => fromD1(watched, page, { sql, key: 'id' })
  const kysely = new Kysely({ dialect: new D1Dialect({ database: watched }) })
  const joined = kysely
    .selectFrom('posts')
    .leftJoin('authors', 'authors.id', 'author_id')
    .select(['posts.id', 'created_at as createdAt', 'name'])
  const readers = { Kysely: (page) => fromKysely(kysely, page, { query: joined, key: 'id' }) }
  for (const [version, name] of VERSIONS) {
    const db = (await import(`${name}/d1`)).drizzle(watched)
    const { posts, authors } = await tablesOf(name, 'sqlite')
    const on = (await import(name)).eq(authors.id, posts.authorId)
    const query = db
      .select({ id: posts.id, createdAt: posts.createdAt, author: { name: authors.name } })
      .from(posts)
      .leftJoin(authors, on)
    readers[`Drizzle ${version}`] = (page) => fromDrizzle(db, page, { query, key: 'id' })
  }

  test.each(Object.keys(readers))('%s reads as many as plain SQL', async (name) => {
    const sort = sortOf('-createdAt')
    const { next } = await byHand(pageOf({ sort, offset: 2500 }))
    for (const page of [{}, { offset: 4500 }, { cursor: next, wantsTotal: false }].map((more) =>
      pageOf({ sort, ...more }),
    )) {
      expect(await costOf(() => readers[name](page))).toEqual(await costOf(() => byHand(page)))
    }
  })

  test.each(VERSIONS)("a date filter seeks in a timestamp's index, with Drizzle %s", async (version) => {
    const filter = [{ field: 'createdAt', op: 'gte', value: new Date(START + 3000) }]
    const page = pageOf({ filter, sort: sortOf('createdAt'), wantsTotal: false })
    const { ids, read } = await costOf(() => readers[`Drizzle ${version}`](page))
    expect(ids[0]).toBe(2700)
    expect(read).toBeLessThan(30)
  })
})
