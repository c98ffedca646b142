// Schema changes by hand, and the limits of D1.
import { DatabaseSync } from 'node:sqlite'
import Database from 'better-sqlite3'
import { beforeEach, describe, expect, test } from 'vitest'
import { fromSql } from 'with-pagination/sql'
import { importExample } from '../../support/docs.ts'
import { span } from '../../support/http.ts'
import { localD1 } from './local-d1.ts'
import {
  addPosts,
  BY_KIND,
  CREATE,
  declare,
  expectUnharmed,
  fallbackOf,
  ownObjects,
  schemaOf,
  writes,
} from './posts.ts'
import { nodeStore } from './stores.ts'

const ROWS = 700
const d1 = await localD1()

const rebuild = (create, where = '1') => [
  create.replace('posts', 'new_posts'),
  `INSERT INTO new_posts (id, slug, kind) SELECT id, slug, kind FROM posts WHERE ${where}`,
  'DROP TABLE posts',
  'ALTER TABLE new_posts RENAME TO posts',
  BY_KIND,
]

describe.each(['D1', 'node:sqlite'])('on %s', (name) => {
  let store: typeof d1
  beforeEach(async () => {
    store = name === 'D1' ? d1 : nodeStore(new DatabaseSync(':memory:'))
    await store.batch([
      CREATE.replace('note TEXT', 'name TEXT, lower, username TEXT UNIQUE, mail, box AS (lower(mail))'),
      BY_KIND,
      'CREATE UNIQUE INDEX one_box ON posts (box)',
      `CREATE UNIQUE INDEX one_slug ON posts (lower(slug)) WHERE "posts"."slug" <> 'name'`,
      addPosts(ROWS),
    ])
    await declare().install(store.db)
  })

  test('columns that the triggers do not need can be dropped and added, and pages stay cheap', async () => {
    await store.batch(['name', 'lower'].map((name) => `ALTER TABLE posts DROP COLUMN ${name}`))
    await store.run('ALTER TABLE posts ADD extra')
    expect(await expectUnharmed(store, ROWS)).toBeUndefined()
  })

  test('dropping a counted column fails and changes nothing, until remove', async () => {
    const drop = ['DROP INDEX by_kind', 'ALTER TABLE posts DROP COLUMN kind']
    await expect(store.batch(drop)).rejects.toThrow(/error in trigger _page_posts/)
    expect(await expectUnharmed(store, ROWS)).toBeUndefined()
    await store.batch(drop)
  })

  test('a counted column can be renamed', async () => {
    await store.batch([
      'ALTER TABLE posts RENAME COLUMN kind TO type',
      'ALTER TABLE posts RENAME mail TO email',
    ])
    const options = { sort: 'type', indexes: [{}, { orderBy: ['type'] }] }
    expect(await expectUnharmed(store, ROWS, options)).toMatch(/not installed/)
  })

  test('a new column that takes the name of a renamed one is not taken for it', async () => {
    await store.batch([
      'ALTER TABLE posts RENAME COLUMN id TO old',
      'ALTER TABLE posts ADD id',
      'UPDATE posts SET id = -old',
    ])
    expect(await fallbackOf(store, { sort: 'id' })).toMatch(/stale/)
  })

  test.each(['install', 'remove'])('after RENAME TO, %s cleans up under the old name', async (step) => {
    await store.run('ALTER TABLE posts RENAME TO articles')
    await store.batch(writes('articles'))
    await declare({ table: 'articles' })[step](store.db)
    expect((await ownObjects(store)).filter((name) => name.includes('posts'))).toEqual([])
    await expectUnharmed(store, ROWS, { table: 'articles' })
  })

  test('a rebuild that copies the triggers, as the SQLite manual advises, is noticed', async () => {
    const kept = await store.run(
      "SELECT sql FROM sqlite_master WHERE tbl_name = 'posts' AND type <> 'table' AND sql NOTNULL AND name <> 'by_kind'",
    )
    const [{ sql }] = await store.run("SELECT sql FROM sqlite_master WHERE name = 'posts'")
    await store.batch([...rebuild(sql, 'id > 10'), ...kept.map(({ sql }) => sql)])
    expect(await expectUnharmed(store, ROWS - 10)).toMatch(/stale/)
  })

  test('a rebuild can change the collation of a counted column', async () => {
    await store.batch([
      ...rebuild(CREATE.replace('kind INTEGER', 'kind TEXT COLLATE NOCASE')),
      'UPDATE posts SET kind = char(65 + id % 3 + id % 2 * 32)',
    ])
    expect(await expectUnharmed(store, ROWS)).toMatch(/stale/)
  })

  test('when the index under an entry is dropped, pages and check name it, and install refuses', async () => {
    await store.batch(['DROP INDEX by_kind', ...writes()])
    expect(await fallbackOf(store)).toContain(`this index has been dropped or changed: ${BY_KIND}.`)
    expect((await declare().check(store.db)).problems).toEqual([
      expect.stringContaining('needs a matching index'),
    ])
    await expect(declare().install(store.db)).rejects.toThrow('CREATE INDEX "posts_kind"')
    await store.run(BY_KIND)
    expect(await expectUnharmed(store, ROWS)).toBeUndefined()
  })

  test('every table can be emptied, oldest first', async () => {
    const tables = await store.run(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf_*'",
    )
    await store.batch([...tables.map(({ name }) => `DELETE FROM ${name}`), addPosts(ROWS)])
    expect(await expectUnharmed(store, ROWS)).toMatch(/stale/)
  })

  test('a tool that drops the tables it does not know is stopped at the first, unless it drops the posts too', async () => {
    const tables = await store.run(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '_page_*'",
    )
    await expect(store.batch([`DROP TABLE ${tables[0].name}`])).rejects.toThrow(
      'writes to posts need the _page_ tables',
    )
    expect(await fallbackOf(store)).toBeUndefined()
    await store.batch([{ name: 'posts' }, ...tables].map(({ name }) => `DROP TABLE ${name}`))
    expect(await schemaOf(store)).toEqual([])
  })

  test('install mends writes if one of its tables was dropped all the same', async () => {
    await store.run(`DROP TABLE ${(await ownObjects(store)).find((name) => name.includes('replaced'))}`)
    await expect(store.batch(writes())).rejects.toThrow('no such table')
    await declare().install(store.db)
    expect(await expectUnharmed(store, ROWS)).toBeUndefined()
  })
})

test.each(['install', 'remove'])(
  'after a push with foreign keys off has dropped our tables, %s mends writes',
  async (step) => {
    const store = nodeStore(new DatabaseSync(':memory:', { enableForeignKeyConstraints: false }))
    await store.batch([CREATE, BY_KIND, addPosts(ROWS)])
    await declare().install(store.db)
    const tables = await store.run(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '_page_*'",
    )
    await store.batch(tables.map(({ name }) => `DROP TABLE ${name}`))
    await expect(store.batch(writes())).rejects.toThrow('no such table: main._page_')
    expect(await fallbackOf(store)).toMatch(/not installed/)
    await declare()[step](store.db)
    await expectUnharmed(store, ROWS)
  },
)

test("on D1, the docs' function in place of the binding counts each entry by a query of its own", async () => {
  await d1.batch([CREATE, BY_KIND, addPosts(5000)])
  const reads = []
  await declare().install(async (sql) => {
    const { results, meta } = await d1.db.prepare(sql).all()
    reads.push(meta.rows_read)
    return results
  })
  expect(Math.max(...reads)).toBeLessThan(5 * 5000)
  expect(await fallbackOf(d1)).toBeUndefined()
})

test("install works through the docs' function for better-sqlite3, and says what is wrong with a plain all()", async () => {
  const db = new Database(':memory:').exec([CREATE, BY_KIND, addPosts(ROWS)].join(';'))
  await expect(declare().install((sql, params) => db.prepare(sql).all(...params))).rejects.toThrow(
    'statement.reader',
  )
  const run = (await importExample('docs/recipes/databases.md', 'const runOn')).runOn(db)
  await declare().install(run)
  const store = { run: (sql) => run(sql, []), page: (page, options) => fromSql(run, page, options) }
  for (const sql of writes()) run(sql, [])
  expect(await fallbackOf(store)).toBeUndefined()
  db.close()
})

test('a file from a database with CRLF line ends installs on the same table with LF', async () => {
  const migration = [
    CREATE.replaceAll(', ', ',\n  '),
    BY_KIND,
    'CREATE UNIQUE INDEX one_slug\n ON posts (slug)',
  ]
  const local = nodeStore(new DatabaseSync(':memory:'))
  await local.batch(migration.map((sql) => sql.replaceAll('\n', '\r\n')))
  await d1.batch([...migration, addPosts(ROWS)])
  await d1.batch((await declare().installSql(local.db)).trim().split('\n'))
  expect(await d1.cost(() => declare().install(d1.db))).toMatchObject({ written: 0 })
  expect(await expectUnharmed(d1, ROWS)).toBeUndefined()
})

describe('near the limits of D1', () => {
  const names = span(1, 60).map((at) => `c${at}`)
  async function widen(indexes) {
    await d1.batch([
      CREATE.replace('note TEXT', `${names}`),
      BY_KIND,
      addPosts(ROWS),
      `UPDATE posts SET ${names.map((name, at) => `${name} = nullif(id * ${at + 7} % 5, 0)`)}`,
      ...indexes.map(
        ({ where = [], orderBy }, at) => `CREATE INDEX wide${at} ON posts (${[...where, ...orderBy]})`,
      ),
    ])
    return { indexes: [...indexes, { orderBy: ['kind'] }] }
  }
  const each = (count) => names.slice(0, count).map((name) => ({ orderBy: [name] }))

  test.each([
    ['eleven ordered columns', [{ orderBy: names.slice(0, 11) }]],
    ['ten fixed columns', [{ where: names.slice(0, 10), orderBy: ['c11'] }]],
    ['twenty entries', each(19)],
  ])('%s work', async (_, indexes) => {
    const options = await widen(indexes)
    const counted = declare({ ...options, onFallback: expect.unreachable })
    await counted.install(d1.db)
    await d1.run('INSERT INTO posts (kind, c1, c2, c11) SELECT kind, c2, c1, c11 FROM posts WHERE id <= 200')
    const [{ where = [], orderBy }] = indexes
    const query = counted.query({
      where: Object.fromEntries(where.map((name) => [name, null])),
      orderBy: orderBy.map((field) => ({ field, direction: 'desc' })),
    })
    const page = { offset: 20, limit: 50, sort: [], wantsTotal: true }
    const plain = { sql: query.sql, params: [], key: 'id', orderBy: query.orderBy }
    expect(await d1.page(page, query)).toEqual(await d1.page(page, plain))
    expect(await expectUnharmed(d1, ROWS + 200, options)).toBeUndefined()
  })

  test.each([
    [[{ orderBy: names.slice(0, 12) }], /can have 12 columns with the key, and \(c1, .*, id\) has 13/],
    [each(40), /needs a statement of \d+ KB, and D1 allows 100/],
  ])('too much is refused, and changes nothing: %#', async (indexes, message) => {
    const options = await widen(indexes)
    await declare().install(d1.db)
    const before = await schemaOf(d1)
    for (const db of [d1.db, d1.run]) await expect(declare(options).install(db)).rejects.toThrow(message)
    expect(await schemaOf(d1)).toEqual(before)
  })

  test('triggers that D1 cannot compile are not left to fail writes', async () => {
    const deep = `CREATE UNIQUE INDEX deep ON posts (id${' + 1'.repeat(95)})`
    await d1.batch([CREATE, BY_KIND, deep])
    for (const db of [d1.db, d1.run]) {
      await expect(declare().install(db)).rejects.toThrow('too large')
      await d1.batch(writes())
    }
  })
})
