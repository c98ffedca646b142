// A counted table on D1, from its installation through migrations to its removal.
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { withPagination } from 'with-pagination'
import { countedTable, fromSql } from 'with-pagination/sql'
import { span, walk } from '../../support/http.ts'
import { localD1 } from './local-d1.ts'
import { addPosts, BY_KIND, CREATE, declare as declarePosts, schemaOf } from './posts.ts'
import { pageOf } from './stores.ts'

const ROWS = 5000
const store = await localD1()
let reasons: string[]

const declare = (options = {}) => declarePosts({ onFallback: (why) => reasons.push(why), ...options })
const posts = declare()
const schema = () => schemaOf(store)
const ids = ({ items }) => items.map(({ id }) => id)

beforeEach(async () => {
  reasons = []
  await store.batch([CREATE, addPosts(ROWS), BY_KIND])
})

/** Reads a deep page, compares it with the database's own, and gives the rows that it read. */
async function deepPage(table = posts) {
  const { read, result } = await store.cost(() => store.page(pageOf({ offset: 3000 }), table.query()))
  expect(result.items).toEqual(await store.run('SELECT * FROM posts ORDER BY id LIMIT 50 OFFSET 3000'))
  expect([{ total: result.total }]).toEqual(await store.run('SELECT count(*) AS total FROM posts'))
  return read
}

describe('once installed', () => {
  beforeEach(() => posts.install(store.db))

  test.each([false, true])(
    'a page and its total are one trip and a few hundred rows; ANALYZE: %s',
    async (analyze) => {
      if (analyze) await store.run('ANALYZE')
      for (const at of [{ offset: 0 }, { offset: 1234 }, { suffix: 50 }]) {
        for (const [where, field, direction] of [
          [{}, 'id', 'asc'],
          [{}, 'kind', 'desc'],
          [{ kind: 1 }, 'id', 'desc'],
        ]) {
          const page = pageOf({ ...at, sort: [{ field, direction }] })
          const { read, trips, result } = await store.cost(() => store.page(page, posts.query({ where })))
          expect([trips, result.items.length, result.total]).toEqual([1, 50, where.kind ? 1667 : ROWS])
          expect(read).toBeLessThan(400)
        }
      }
      const { read } = await store.cost(() => store.run("REPLACE INTO posts VALUES (2500, 'x', 0, NULL)"))
      expect(read).toBeLessThan(1200)
    },
  )

  test.each([
    ["INSERT INTO posts VALUES (0, 'x', 1, NULL)", 2 + 6],
    ['DELETE FROM posts WHERE id = 77', 1 + 6],
    ["UPDATE posts SET note = 'x', kind = kind WHERE id = 77", 2],
    ["UPDATE posts SET note = 'x' WHERE id = 77", 1],
  ])('%s writes at most %i rows', async (sql, most) => {
    const { written } = await store.cost(() => store.run(sql))
    expect(written).toBeGreaterThan(0)
    expect(written).toBeLessThanOrEqual(most + (most > 2 ? 3 : 0))
  })

  test('cursors lead both ways from a deep page, and are those of a plain query', async () => {
    const app = withPagination((_, page) => store.page(page, posts.query({ select: ['id'] })))
    const pages = [
      ...(await walk(app, '/?offset=4000&limit=500', 'prev')).reverse(),
      ...(await walk(app, '/?offset=4500&limit=200')),
    ]
    expect(pages.flat()).toEqual(span(1, ROWS).map((id) => ({ id })))
    const page = pageOf({ offset: 2000 })
    expect(await store.page(page, posts.query())).toEqual(
      await store.page(page, { sql: 'SELECT * FROM posts', key: 'id' }),
    )
  })

  test('an order that no index serves, a cursor, and a bare count all get a cheap total', async () => {
    const first = await store.page(pageOf({}), posts.query())
    const mixed = [
      { field: 'kind', direction: 'asc' },
      { field: 'id', direction: 'desc' },
    ]
    await store.run('CREATE INDEX mixed ON posts (kind, id DESC)')
    for (const page of [{ sort: mixed }, { cursor: first.next }, { limit: 0 }]) {
      const { read, result } = await store.cost(() => store.page(pageOf(page), posts.query()))
      expect(result).toEqual(await store.page(pageOf(page), { sql: 'SELECT * FROM posts', key: 'id' }))
      expect(read).toBeLessThan(200)
    }
  })

  test('a where that no index has, and a query that was changed, are paged the ordinary way', async () => {
    expect(await store.page(pageOf({}), posts.query({ where: { slug: 's7' } }))).toMatchObject({ total: 1 })
    const changed = { ...posts.query(), sql: 'SELECT * FROM posts WHERE id > 4990' }
    expect(await store.page(pageOf({}), changed)).toMatchObject({ total: 10 })
    expect(reasons).toEqual([])
  })

  test('a second install writes nothing, and a changed declaration is brought up to date', async () => {
    expect(await store.cost(() => posts.install(store.db))).toMatchObject({ written: 0 })
    const fewer = declare({ indexes: [{ orderBy: ['kind'] }] })
    expect((await fewer.check(store.db)).problems).toEqual([
      expect.stringContaining('not the installed ones'),
    ])
    await fewer.install(store.db)
    expect(await fewer.check(store.db)).toEqual({ ok: true, problems: [] })
    // The code that is still deployed asks for counts that have gone.
    expect(await deepPage()).toBeGreaterThan(ROWS)
    expect(reasons).toEqual([expect.stringContaining('not installed')])
  })

  test.each([
    [
      'a dropped trigger',
      ['DROP TRIGGER _page_posts_578c4a3a_after_delete', 'DELETE FROM posts WHERE id < 9'],
    ],
    [
      'a new unique index',
      ['CREATE UNIQUE INDEX one_slug ON posts (slug)', "REPLACE INTO posts VALUES (9000, 's1', 0, NULL)"],
    ],
    [
      'a table rebuilt as drizzle-kit does it',
      [
        CREATE.replace('posts', '__new_posts'),
        'INSERT INTO __new_posts SELECT * FROM posts WHERE id > 9',
        'DROP TABLE posts',
        'ALTER TABLE __new_posts RENAME TO posts',
        'CREATE INDEX by_kind ON posts (kind)',
      ],
    ],
    [
      'a table swapped for another',
      [
        'ALTER TABLE posts RENAME TO old',
        CREATE,
        'INSERT INTO posts SELECT * FROM old WHERE id > 9',
        'CREATE INDEX again ON posts (kind)',
      ],
    ],
    [
      'a trigger that stops ours',
      [
        'CREATE TRIGGER halt AFTER DELETE ON posts BEGIN SELECT RAISE(IGNORE); END',
        'DELETE FROM posts WHERE id < 9',
      ],
    ],
  ])('after %s pages are right and say why they are slow, until install', async (_, migration) => {
    await store.batch(migration)
    expect(await deepPage()).toBeGreaterThan(ROWS / 2)
    expect(reasons).toEqual([expect.stringMatching(/stale.*run install/)])
    expect((await posts.check(store.db)).ok).toBe(false)
    await posts.install(store.db)
    await store.run('DELETE FROM posts WHERE id < 20')
    expect(await deepPage()).toBeLessThan(400)
  })

  test('a new column and a new ordinary index change nothing', async () => {
    await store.batch([
      'ALTER TABLE posts ADD extra',
      'CREATE INDEX by_slug ON posts (slug)',
      'DELETE FROM posts WHERE id < 9',
    ])
    expect(await deepPage()).toBeLessThan(400)
  })

  test('check finds counts that were tampered with', async () => {
    const { name } = (await schema()).find(({ name }) => /_counts_[\da-f]{8}$/.test(name))
    await store.run(`UPDATE ${name} SET n = n + 1 WHERE level = 0`)
    expect(await posts.check(store.db)).toEqual({
      ok: false,
      problems: [expect.stringContaining('are wrong')],
    })
  })
})

test.each([
  ['id INTEGER PRIMARY KEY', 'a, b', ''],
  ['id INTEGER PRIMARY KEY', 'a NOT NULL ON CONFLICT REPLACE DEFAULT 0, b', ''],
  ['id TEXT PRIMARY KEY', 'a TEXT COLLATE NOCASE, b', ''],
  ['id TEXT PRIMARY KEY', 'a, b', 'WITHOUT ROWID'],
])(
  'with %s, %s %s and rival indexes, NULLs and ties keep reads and writes cheap',
  async (id, columns, end) => {
    await store.batch([
      `CREATE TABLE mixed (${id}, g, ${columns}) ${end}`,
      'INSERT INTO mixed SELECT id, nullif(id % 2, 0), iif(id % 5 < 2, kind, NULL), iif(id % 7 < 3, id % 11, NULL) FROM posts',
      ...['g', 'a', 'b', 'g, id', 'a, b, id', 'g, a, id'].map(
        (on, at) => `CREATE INDEX rival${at} ON mixed (${on})`,
      ),
    ])
    const indexes = [{}, { where: ['g'] }, { orderBy: ['a', 'b'] }, { where: ['g'], orderBy: ['a'] }]
    const mixed = declare({ table: 'mixed', indexes })
    await mixed.install(store.db)
    for (const [at, offset] of [0, 700, 1490, 2480].entries()) {
      if (at === 2) await store.run('ANALYZE')
      for (const { where, orderBy = ['id'] } of indexes) {
        const page = pageOf({
          offset,
          sort: orderBy.map((field) => ({ field, direction: at % 2 ? 'desc' : 'asc' })),
        })
        const { read } = await store.cost(() =>
          store.page(page, mixed.query({ where: where && { g: at % 2 || null } })),
        )
        expect(read, `${where} ${orderBy} ${offset}`).toBeLessThan(400)
      }
      const added = await store.cost(() =>
        store.run(
          `INSERT INTO mixed SELECT id - 1000 * ${at + 1}, NULL, nullif(${at}, 0), NULL FROM posts WHERE id <= 100`,
        ),
      )
      expect(added.read / 100 / indexes.length).toBeLessThan(200)
    }
  },
)

test('remove leaves no trace, and spares a table whose name starts the same', async () => {
  await store.run('CREATE TABLE "posts__it\'s ""odd""" ("the key" TEXT PRIMARY KEY)')
  const other = countedTable({ table: 'posts__it\'s "odd"', key: 'the key' })
  await other.install(store.db)
  const before = await schema()
  await posts.install(store.db)
  await posts.remove(store.db)
  expect(await schema()).toEqual(before)
  expect((await other.check(store.db)).ok).toBe(true)
})

test('without an install, pages are right, and the default is to warn once', async () => {
  using warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const table = declare({ onFallback: undefined })
  await deepPage(table)
  await deepPage(table)
  expect(warn.mock.calls).toEqual([[expect.stringContaining('The counts are not installed.')]])
})

test('a NULL that OR REPLACE turns into a default under a unique generated column gives the counts up', async () => {
  await store.batch([
    "CREATE TABLE tags (id INTEGER PRIMARY KEY, name NOT NULL DEFAULT 'none', low AS (lower(name)) UNIQUE)",
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300) INSERT INTO tags SELECT i, iif(i = 1, 'None', i) FROM n",
  ])
  const tags = declare({ table: 'tags', indexes: [{}] })
  await tags.install(store.db)
  await store.run('REPLACE INTO tags VALUES (301, NULL)')
  const page = await store.page(pageOf({ offset: 298 }), tags.query())
  expect([ids(page), page.total, reasons.length]).toEqual([[300, 301], 300, 1])
})

test.each([
  [{ table: 'post' }, /"post" cannot be counted: there is no ordinary table/],
  [{ indexes: [{ orderBy: ['title'] }] }, /has no column "title"/],
  [
    { indexes: [{ where: ['kind'], orderBy: ['slug'] }] },
    /CREATE INDEX "posts_kind_slug" ON "posts" \("kind", "slug"\)/,
  ],
  [{ key: 'slug' }, /makes the key \(slug\) unique/],
])('installing %j is refused, and changes nothing', async (options, message) => {
  await posts.install(store.db)
  const before = await schema()
  await expect(declare(options).install(store.db)).rejects.toThrow(message)
  expect(await schema()).toEqual(before)
})

test.each([
  [
    () => declare({ indexes: [{ orderBy: [{ field: 'kind', direction: 'asc' }] }] }),
    /orderBy must be.*column names/,
  ],
  [() => declare({ indexes: [{ sort: ['kind'] }] }), /sort/],
  [() => posts.query({ where: { kind: undefined } }), /where\.kind must be one value/],
  [() => posts.query({ where: { kind: [1, 2] } }), /where\.kind must be one value/],
  [() => posts.query({ where: 'kind = 1' }), /where must be an object/],
  [() => posts.install(undefined), /db must be a D1 binding/],
  [
    () => fromSql(() => [], pageOf({}), { ...posts.query(), engine: 'postgres' }),
    /"sqlite" for a counted table/,
  ],
])('misuse %#', (misuse, message) => expect(async () => misuse()).rejects.toThrow(message))

test('through a run function, a write between any two statements of an install is counted', async () => {
  let id = ROWS
  const busy = async (sql) => {
    await store.batch([
      `REPLACE INTO posts VALUES (${++id}, '', 1, NULL), (${id - 999}, '', 2, NULL)`,
      `DELETE FROM posts WHERE id = ${id - ROWS}`,
    ])
    return store.run(sql)
  }
  await declare({ indexes: [{ where: ['kind'] }] }).install(busy)
  await posts.install(busy)
  expect(await posts.check(store.db)).toEqual({ ok: true, problems: [] })
})

test('the SQL file refuses a table that differs from the one it was made for', async () => {
  const file = await posts.installSql(store.db)
  await store.run('CREATE UNIQUE INDEX one_slug ON posts (slug)')
  await expect(store.batch(file.trim().split('\n'))).rejects.toThrow('the table differs')
})

test.each([
  [{ offset: 0 }, 1000, undefined, 1200],
  [{ offset: 0 }, ROWS, ROWS, 2 * ROWS + 60],
  [{ offset: 4990 }, 1000, ROWS, ROWS + 2100],
  [{ limit: 0 }, 1000, undefined, 2100],
])('%j with maxCount %i has the total %s', async (at, maxCount, total, most) => {
  const options = { sql: 'SELECT * FROM posts', key: 'id', maxCount }
  const { read, result } = await store.cost(() => store.page(pageOf(at), options))
  expect(result.total).toBe(total)
  expect(read).toBeLessThan(most)
})
