import { DatabaseSync } from 'node:sqlite'
import { Kysely, PGliteDialect } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { afterAll, describe, expect, test } from 'vitest'
import { fromArray, loadPage } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fields } from 'with-pagination/filters'
import { fromKysely } from 'with-pagination/kysely'
import { countedTable, fromSql } from 'with-pagination/sql'
import { fromStore } from 'with-pagination/store'
import { checkEndpoint } from 'with-pagination/testing'
import { newPglite } from '../../support/pglite.ts'
import { workerd } from '../../support/workerd.ts'
import { VERSIONS } from '../orm/drizzle-suite.ts'
import { storeOf } from '../store/in-memory.ts'
import { expectAsArray, optionsOf, postsOf, requestsOf, tablesOf } from './posts.ts'

const posts = postsOf(30)
const sqlite = new DatabaseSync(':memory:')
const server = await workerd(undefined, { d1Databases: ['DB'] })
const d1 = server.d1()
const pglite = await newPglite()
afterAll(() => Promise.all([server.close(), pglite.close()]))
for (const sql of tablesOf(posts))
  await Promise.all([sqlite.exec(sql), d1.prepare(sql).run(), pglite.exec(sql)])
await pglite.exec(`CREATE TABLE arrays AS SELECT id, title, ARRAY(SELECT json_array_elements_text(tags::json)) AS tags,
  ARRAY(SELECT json_array_elements_text(sizes::json)::int) AS sizes FROM posts`)

const source = { sql: 'SELECT * FROM posts', key: 'id' }
const onSqlite = (options) => (page) =>
  fromSql((sql, params) => sqlite.prepare(sql).all(...params), page, { ...source, ...options })
const onD1 = (options) => (page) => fromD1(d1, page, { ...source, ...options })
const onPostgres = (options) => (page) =>
  fromSql(async (sql, params) => (await pglite.query(sql, params)).rows, page, {
    ...source,
    engine: 'postgres',
    ...options,
  })

const linked = (placeholder, key = 'post_id') => ({
  tags: {
    sql: `SELECT ${key}, name FROM entries WHERE kind = ${placeholder} AND '?' <> '$2' -- ?`,
    params: ['tag'],
  },
  sizes: `SELECT ${key}, size FROM entries;`,
})
const unpacked = (spell) => ({ tags: spell('tags', 'text'), sizes: spell('sizes', 'int') })
const IN_JSON = unpacked((list) => `SELECT posts.id, value FROM posts, json_each(${list})`)
const budget = { maxRowsRead: 2000, indexes: [{ where: ['tags'] }] }
const composite = (placeholder) => ({ key: ['shop', 'n'], related: linked(placeholder, 'shop, n') })

describe('a list means what an array does', () => {
  const SOURCES = {
    'a link table on SQLite': onSqlite({
      sql: 'SELECT * FROM posts WHERE id > ?',
      params: [0],
      related: linked('?1'),
    }),
    'a composite key on SQLite': onSqlite(composite('?')),
    'a composite key on SQLite, with a budget': onSqlite({ ...composite('?'), ...budget }),
    'a JSON array on SQLite': onSqlite({ related: IN_JSON }),
    'a link table on D1, with a budget': onD1({ related: linked('?'), ...budget }),
    'a JSON array on D1, with a budget': onD1({ related: IN_JSON, ...budget }),
    'a link table on PostgreSQL': onPostgres({
      sql: 'SELECT * FROM posts WHERE id > $1',
      params: [0],
      related: linked('$1'),
    }),
    'a composite key on PostgreSQL, with a budget': onPostgres({ ...composite('$1'), ...budget }),
    'a JSON array on PostgreSQL': onPostgres({
      related: unpacked(
        (list, type) => `SELECT id, value::${type} FROM posts, jsonb_array_elements_text(${list}::jsonb)`,
      ),
    }),
    'an array on PostgreSQL': onPostgres({
      sql: 'SELECT * FROM arrays',
      related: unpacked((list) => `SELECT id, unnest(${list}) FROM arrays`),
    }),
    'a store that applies lists': (page) =>
      fromStore(page, {
        key: 'id',
        lists: true,
        logic: true,
        find: ({ where, logic, orderBy, ...slice }) =>
          fromArray(posts, { ...slice, filter: where, logic, sort: orderBy }).items,
        count: (filter, logic) => fromArray(posts, { filter, logic, sort: [], offset: 0, limit: 0 }).total,
      }),
  }
  test.each(Object.keys(SOURCES).map((name, seed) => [name, seed]))('in %s', (name, seed) =>
    expectAsArray(SOURCES[name], posts, requestsOf(seed, /SQLite/.test(name) ? 120 : 30)),
  )

  test('in a counted table', async () => {
    const counted = countedTable({ table: 'posts', key: 'id' })
    await counted.install(d1)
    await expectAsArray(
      (page) => fromD1(d1, page, counted.query({ related: linked('?') })),
      posts,
      requestsOf(20, 20),
    )
  })

  describe.each([
    ['D1', 'sqlite', 'd1', d1, new D1Dialect({ database: d1 })],
    ['PostgreSQL', 'pg', 'pglite', { client: pglite }, new PGliteDialect({ pglite })],
  ])('on %s', (_, engine, driver, client, dialect) => {
    test.each(VERSIONS)('through Drizzle %s', async (_, name) => {
      const { [`${engine}Table`]: table, integer, text } = await import(`${name}/${engine}-core`)
      const { eq } = await import(name)
      const db = (await import(`${name}/${driver}`)).drizzle(client)
      const query = db.select().from(table('posts', { id: integer(), title: text() }))
      const entries = table('entries', { id: integer('post_id'), kind: text(), name: text() })
      const { id, kind, name: tag } = entries
      const related = { ...linked(), tags: db.select({ id, tag }).from(entries).where(eq(kind, 'tag')) }
      await expectAsArray(
        (page) => fromDrizzle(db, page, { query, key: 'id', related }),
        posts,
        requestsOf(21, 20),
      )
    })

    test('through Kysely', async () => {
      const db = new Kysely({ dialect })
      const entries = (kind, value) =>
        db.selectFrom('entries').select(['shop', 'n', value]).where('kind', '=', kind)
      const related = { tags: entries('tag', 'name'), sizes: entries('size', 'size') }
      const query = db.selectFrom('posts').selectAll()
      await expectAsArray(
        (page) => fromKysely(db, page, { query, key: ['shop', 'n'], related }),
        posts,
        requestsOf(22, 20),
      )
    })
  })
})

const filterOf = async (query, options = optionsOf()) =>
  (await loadPage(`?${query}`, (page) => ({ items: page.filter }), options)).items

test.each([
  'tags[all]=a,b',
  'tags[all]=a&tags[all]=b',
  'tags=cs.{a, "b"}',
  'tags=cs.["a","b"]',
  'filter={"tags_all":["a","b"]}',
  "$filter=tags/any(t:t eq 'a') and tags/any(tag : tag eq 'b')",
])('%s is one eq for each value', async (query) => {
  expect(await filterOf(query)).toEqual(['a', 'b'].map((value) => ({ field: 'tags', op: 'eq', value })))
})

test.each([
  ['sort=tags', /sortable fields \(id, title\)/],
  ['title[all]=a,b', /title is not a list/],
  ['title=ov.{a}', /title is not a list/],
  ["$filter=title/any(t: t eq 'a' or t eq 'b')", /title is not a list/],
  ['sizes[all]=1,x', /sizes must be a number/],
  ['tags=eq.{a,b}', /whole list/],
  ['tags=cs.{a,{b}}', /a list of values/],
  ['tags=cs.{a,NULL}', /a list of values/],
  ['tags=cs.{a,}', /a list of values/],
  ['sizes=not.gt.2', /"not" is not supported before a range/],
  ['$filter=not sizes/any(s: s gt 2)', /"not" is not supported before a range/],
  ['$filter=sizes/any(s: s gt 1 and s lt 3)', /cannot have "and"/],
  ["$filter=tags/any(t: t ne 'a')", /cannot have/],
  ["$filter=tags/all(t: t eq 'a')", /only leave values out/],
  ["$filter=tags/any(t: title eq 'a')", /about its variable/],
  ['$filter=tags/any()', /must have a condition/],
])('%s is refused', (query, detail) => expect(filterOf(query)).rejects.toThrow(detail))

test('a list cannot be declared sortable', () => {
  expect(() => fields({ tags: 'string[]' }, { sort: ['tags'] })).toThrow(/fields that are not lists/)
})

describe('a source that cannot apply a list refuses it', () => {
  const ask = (read, query = 'tags=red') => loadPage(`?${query}`, read, optionsOf())

  test.each([
    ['SQL without related', onSqlite({}), /list tags.*option related/],
    ['SQL with indexes and no budget', onSqlite({ related: IN_JSON, indexes: [{}] }), /No index serves/],
    ['a store', storeOf(posts).read, /list tags.*option lists/],
  ])('%s', async (_, read, detail) => {
    for (const query of ['tags=red', 'q=red'])
      await expect(ask(read, query)).rejects.toMatchObject({
        status: 400,
        detail: expect.stringMatching(detail),
      })
    expect((await ask(read, 'id=2')).total).toBe(1)
  })

  test.each([
    ['SQLite', onSqlite, '?'],
    ['PostgreSQL', onPostgres, '$1'],
  ])("on %s, a user's slip in related is an error", async (_, on, placeholder) => {
    const withTags = (tags) => ask(on({ related: { tags } }))
    // The entries have no id and no title, but the posts do.
    for (const columns of ['post_id, kind, name', 'name', 'id, name', 'post_id, title'])
      await expect(withTags(`SELECT ${columns} FROM entries`)).rejects.toThrow(/related.tags fails by itself/)
    await expect(withTags(`SELECT post_id, name FROM entries WHERE kind = ${placeholder}`)).rejects.toThrow(
      /params of related.tags/,
    )
    await expect(withTags(['name'])).rejects.toThrow(/related.tags must be a SELECT/)
  })
})

test("a value that is not of the entries' type is a 400, and leaves a transaction usable", () =>
  pglite.transaction(async (tx) => {
    const run = async (sql, params) => (await tx.query(sql, params)).rows
    const related = { tags: 'SELECT post_id, md5(name)::uuid FROM entries' }
    const read = (page) => fromSql(run, page, { ...source, engine: 'postgres', related })
    await expect(loadPage('?tags[nin]=a,b', read, optionsOf())).rejects.toThrow(
      /filter on tags is not of its column's type/,
    )
    expect(await run('SELECT 1 AS one')).toEqual([{ one: 1 }])
  }))

test('checkEndpoint accepts lists, and finds one that is taken from the wrong column', async () => {
  const check = async (related) => {
    const read = async (page) => {
      const found = await onSqlite({ related })(page)
      return { ...found, items: found.items.map(({ id }) => posts[id - 1]) }
    }
    return (await checkEndpoint('/', read, optionsOf())).problems
  }
  expect(await check(linked('?'))).toEqual([])
  expect(await check({ ...IN_JSON, tags: 'SELECT n, name FROM entries' })).toContainEqual(
    expect.stringMatching(/filter on "tags"/),
  )
})

test("each word of a search goes to the user's own index", async () => {
  const asked = []
  const search = (text, bind) =>
    asked.push(text) && text === 'd'
      ? undefined
      : `id IN (SELECT id FROM posts WHERE instr(title, ${bind(text)}))`
  const options = fields({}, { search: ['title'] })
  const { items, total } = await loadPage(
    '?q=fox d re ox r&limit=30',
    onD1({ search, maxRowsRead: 200 }),
    options,
  )
  const expected = posts.filter(({ title }) => title === 'red fox').map(({ id }) => id)
  expect([items.map(({ id }) => id), total, asked]).toEqual([
    expected,
    expected.length,
    ['fox', 'd', 're', 'ox', 'r'],
  ])
  await expect(loadPage('?q=a b c d e f g h i', onD1({ search, maxRowsRead: 200 }), options)).rejects.toThrow(
    /at most 8 words/,
  )
})
