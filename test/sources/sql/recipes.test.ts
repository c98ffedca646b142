// Runs the very text of the recipes in the docs.
import { writeFileSync } from 'node:fs'
import { DatabaseSync } from 'node:sqlite'
import { vector } from '@electric-sql/pglite-pgvector'
import { PGLiteSocketServer } from '@electric-sql/pglite-socket'
import pg from 'pg'
import postgres from 'postgres'
import { afterAll, describe, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { countedTable, fromSql } from 'with-pagination/sql'
import { getPlatformProxy } from 'wrangler'
import { examplePath, examplesOf, importExample, writeExample } from '../../support/docs.ts'
import { get, listen, span, walk } from '../../support/http.ts'
import { newPglite } from '../../support/pglite.ts'
import { freePort, run, scratch } from '../../support/process.ts'
import { workerd } from '../../support/workerd.ts'

const recipe = async (doc, name) => (await importExample(`docs/recipes/${doc}.md`, name))[name]
const paged = (read, db, ...more) =>
  withPagination((_, page) => read(db, page, ...more), { sortable: ['author', 'at', 'bytes', 'flag'] })
const ids = async (app, url) => (await walk(app, url)).flat().map(({ id }) => id)
const POSTS = `CREATE TABLE posts (id integer PRIMARY KEY, author text);
  INSERT INTO posts VALUES (1, 'b'), (2, 'a'), (3, 'b'), (4, 'a'), (5, 'b'), (6, 'a');`

describe('D1', async () => {
  const server = await workerd(undefined, { d1Databases: ['DB'] })
  afterAll(server.close)
  const db = server.d1()
  await db.exec(POSTS)

  test('a counted table, installed from a file by wrangler', async () => {
    using folder = scratch()
    const options = { cwd: folder.path }
    const execute = (...args) =>
      run('wrangler', ['d1', 'execute', 'DB', '--local', '--json', ...args], options)
    const table =
      "CREATE TABLE cities (id INTEGER PRIMARY KEY, name TEXT DEFAULT ';', -- note\n country, population)"
    writeFileSync(
      `${folder.path}/wrangler.toml`,
      'name = "a"\n[[d1_databases]]\nbinding = "DB"\ndatabase_id = "a"',
    )
    await execute('--command', `${table}; INSERT INTO cities (id) VALUES (1), (2)`)
    const script = examplesOf('docs/recipes/exact-totals.md').find((code) => code.includes('installSql'))
    await run('node', [writeExample('run', 'install-counts', script)], options)
    for (const _ of ['once', 'again']) await execute('--file', 'counts.sql')
    const { env, dispose } = await getPlatformProxy({
      configPath: `${folder.path}/wrangler.toml`,
      persist: { path: `${folder.path}/.wrangler/state/v3` },
    })
    await env.DB.exec('INSERT INTO cities (id) VALUES (3)')
    const checked = await countedTable({ table: 'cities', key: 'id' }).check(env.DB).finally(dispose)
    expect(checked).toEqual({ ok: true, problems: [] })
  })

  test('a counted table, installed through the binding', async () => {
    const example = await importExample('docs/recipes/exact-totals.md', 'export const cities')
    await db.exec(`CREATE TABLE cities (id INTEGER PRIMARY KEY, name, country, population); INSERT INTO cities (id, name) SELECT * FROM posts
      CREATE INDEX one ON cities (name); CREATE INDEX two ON cities (country, population)`)
    await example.cities.install(db)
    expect(
      await ids((request) => example.default.fetch(request, { DB: db }), '/?sort=name&page=1&per_page=4'),
    ).toEqual([2, 4, 6, 1, 3, 5])
  })

  test("the README's filters", async () => {
    const app = (await importExample('README.md', 'fromD1')).default
    expect(await ids((request) => app.fetch(request, { DB: db }), '/?name_like=A&id_gte=3')).toEqual([4, 6])
  })

  test('a query with parameters, in Hono', async () => {
    await db.exec("UPDATE cities SET country = 'NO' WHERE id > 2")
    const { default: app } = await importExample('docs/recipes/frameworks.md', '/countries/:code')
    expect(await ids((request) => app.fetch(request, { DB: db }), '/countries/NO/cities?limit=3')).toEqual([
      3, 4, 5, 6,
    ])
  })

  test('KV and R2', async () => {
    await using stores = await workerd(undefined, { kvNamespaces: ['KV'], r2Buckets: ['BUCKET'] })
    const env = await stores.miniflare.getBindings()
    for (const key of ['user:1', 'other']) await env.KV.put(key, '{"name":"a"}')
    for (const key of ['photos/a/1', 'other']) await env.BUCKET.put(key, 'abc')
    const { users, photosOf } = await importExample('docs/recipes/other-stores.md', 'fromR2')
    expect(await walk((request) => users(request, env), '/')).toMatchObject([
      [{ key: 'user:1', value: { name: 'a' } }],
    ])
    expect(await walk((request) => photosOf('a')(request, env), '/')).toMatchObject([
      [{ key: 'photos/a/1', size: 3 }],
    ])
  })

  test('a feed opens at its end, and is then followed', async () => {
    await db.exec('CREATE TABLE events AS SELECT (a.id - 1) * 6 + b.id AS id FROM posts a, posts b')
    const { events } = await importExample('docs/recipes/feeds.md', 'const events')
    await using api = await listen((request) => events(request, { DB: db }))
    const code = examplesOf('docs/recipes/feeds.md').find((example) => example.includes('tail('))
    const { follow } = await import(
      writeExample('run', 'follow', code.replace('http://localhost:8787', api.url))
    )
    const stop = new AbortController()
    const seen = []
    for await (const { id } of follow(stop.signal)) {
      seen.push(id)
      if (id === 36) await db.exec('INSERT INTO events VALUES (37)')
      if (id === 37) stop.abort()
    }
    expect(seen).toEqual(span(17, 37))
  })

  test('a pinned time gives each story once', async () => {
    await db.exec('CREATE TABLE stories AS SELECT id, 7 - id AS votes, 1700000000 + id AS created FROM posts')
    const { hot } = await importExample('docs/recipes/feeds.md', 'stories')
    const app = (request) => hot(request, { DB: db })
    const pinned = (await get(app, '/?limit=2')).headers.get('location')
    expect(await ids(app, pinned)).toEqual([1, 2, 3, 4, 5, 6])
  })
})

describe('PostgreSQL', async () => {
  const db = await newPglite()
  await db.exec(`${POSTS} CREATE DOMAIN moment AS timestamptz;
    ALTER TABLE posts ADD at moment, ADD bytes bytea, ADD flag boolean;
    UPDATE posts SET at = '2026-01-01 00:00:00.0611+00'::timestamptz + (7 - id) * interval '1 microsecond',
      bytes = int4send(7 - id), flag = id > 3`)
  const address = { host: '127.0.0.1', port: await freePort(), user: 'postgres' }
  const server = new PGLiteSocketServer({ db, ...address, maxConnections: 2 })
  await server.start()
  afterAll(async () => {
    await server.stop()
    await db.close()
  })

  async function expectExactValues(app) {
    expect(await ids(app, '/?limit=1&sort=at')).toEqual([6, 5, 4, 3, 2, 1])
    expect(await ids(app, '/?limit=1&sort=-at')).toEqual([1, 2, 3, 4, 5, 6])
    expect(await ids(app, '/?limit=1&sort=-flag,bytes')).toEqual([6, 5, 4, 3, 2, 1])
  }

  test('pg keeps microseconds', async () => {
    const client = new pg.Client(address)
    await client.connect()
    await expectExactValues(paged(await recipe('databases', 'withPg'), client)).finally(() => client.end())
  })

  test('Postgres.js keeps microseconds', async () => {
    const client = postgres({ ...address, max: 1 })
    await expectExactValues(paged(await recipe('databases', 'withPostgresJs'), client)).finally(() =>
      client.end(),
    )
  })
})

test("pgvector's index ends a walk early, unless it scans iteratively", async () => {
  await using db = await newPglite({ extensions: { vector } })
  await db.exec(`CREATE EXTENSION vector; CREATE TABLE v AS SELECT id, ARRAY[id, id % 7]::vector(2) AS at FROM generate_series(1, 200) id;
    CREATE INDEX ON v USING hnsw (at vector_l2_ops); SET enable_seqscan = off`)
  const run = async (sql, params) => (await db.query(sql, params)).rows
  const sql = "SELECT id, at <-> '[0,0]' AS distance FROM v"
  const app = paged(fromSql, run, {
    engine: 'postgres',
    sql,
    key: 'id',
    count: false,
    orderBy: [{ field: 'distance', direction: 'asc' }],
  })
  expect((await ids(app, '/?limit=15')).length).toBeLessThan(200)
  await db.exec('SET hnsw.iterative_scan = strict_order')
  expect(await ids(app, '/?limit=15')).toHaveLength(200)
})

test('Durable Object storage', async () => {
  const path = examplePath('docs/recipes/databases.md', 'fromStorage')
  const contents = `import { DurableObject } from 'cloudflare:workers'
    import { withPagination } from 'with-pagination'
    import { fromStorage } from ${JSON.stringify(path)}
    export class Posts extends DurableObject {
      setUp = this.ctx.storage.sql.exec(${JSON.stringify(POSTS)})
      fetch(request) { return withPagination((_, page) => fromStorage(this.ctx.storage, page))(request) }
    }
    export default { fetch: (request, env) => env.POSTS.getByName('one').fetch(request) }`
  await using server = await workerd(
    { contents },
    { durableObjects: { POSTS: { className: 'Posts', useSQLite: true } } },
  )
  expect(await ids(fetch, `${server.url}/?limit=4`)).toEqual([1, 2, 3, 4, 5, 6])
})

describe("Node's SQLite", () => {
  const db = new DatabaseSync(':memory:')
  db.exec(POSTS)
  const source = { sql: 'SELECT * FROM posts', key: 'id' }
  const first = { offset: 0, limit: 4, sort: [], wantsTotal: true }
  const run = (sql, params) => db.prepare(sql).all(...params)

  test.each([
    ['/?limit=4', 1, '6'],
    ['/?limit=6', 0, '6'],
    ['/?offset=4', 0, '6'],
    ['/?offset=9', 1, '6'],
    ['/?$top=4', 0, null],
  ])('%s counts %i times', async (url, counts, total) => {
    const seen = []
    const watched = (sql, params) => seen.push(sql) && run(sql, params)
    const response = await get(paged(fromSql, watched, source), url)
    expect([
      seen.filter((sql) => sql.includes('count(')).length,
      response.headers.get('x-total-count'),
    ]).toEqual([counts, total])
  })

  test('exactCount without a count function still gives a deep page its total', async () => {
    const sql =
      'WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < 3000) SELECT id FROM n'
    const { total } = await fromSql(run, { ...first, offset: 1000 }, { sql, key: 'id', exactCount: true })
    expect(total).toBe(3000)
  })

  test('client text is only ever a bound value', async () => {
    const seen = []
    const watched = (sql, params) => seen.push(sql) && run(sql, params)
    const sql = "SELECT id, 'needle' || id AS author FROM posts"
    expect(await ids(paged(fromSql, watched, { sql, key: 'id' }), '/?limit=2&sort=author')).toEqual([
      1, 2, 3, 4, 5, 6,
    ])
    expect(seen.at(-1)).toBe(seen.at(-2))
  })

  test.each([
    [{ key: [] }, /key must be/],
    [{ sql: '' }, /sql must be/],
    [{ orderBy: [{ field: 'id', direction: 'DESC; --' }] }, /orderBy must be/],
    [{ engine: 'oracle' }, /engine must be/],
    [{ count: 5 }, /count must be/],
    [{ count: () => ({ total: 5 }) }, /count's result must be/],
    [{ order: [] }, /"order"/],
  ])('%o is a TypeError', async (more, message) => {
    await expect(fromSql(run, first, { ...source, ...more })).rejects.toThrow(message)
  })

  test('a page made by hand, and a driver that gives no objects, are TypeErrors', async () => {
    await expect(fromSql(run, { ...first, limit: '1; --' }, source)).rejects.toThrow(/page.limit must be/)
    for (const rows of [{ rows: [] }, [[1, 'b']]]) {
      await expect(fromSql(() => rows, first, source)).rejects.toThrow(
        /driver's result must be an array of objects/,
      )
    }
  })
})
