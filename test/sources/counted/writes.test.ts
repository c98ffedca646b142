// The user's own writes behave on a counted table as they do on any other.
import { expect, test } from 'vitest'
import { span } from '../../support/http.ts'
import { localD1 } from './local-d1.ts'
import { addPosts, BY_KIND, CREATE, declare, dropTables, fallbackOf } from './posts.ts'

const store = await localD1()

const ONE_SLUG = 'CREATE UNIQUE INDEX one_slug ON posts (slug)'

async function install(create, ...more) {
  await store.batch([create, BY_KIND, addPosts(400), ...more])
  await declare().install(store.db)
}

const changesOf = async (sql) => (await store.batch([sql]))[0].meta.changes

test('a write that a conflict ignores changes nothing, also after OR REPLACE has been used', async () => {
  await install(
    CREATE,
    ONE_SLUG,
    'CREATE TRIGGER touch AFTER UPDATE OF kind ON posts BEGIN UPDATE posts SET note = 1 WHERE id = NEW.id; END',
  )
  await store.batch(span(1, 40).map((id) => `REPLACE INTO posts VALUES (${id}, 's${id}', 7, NULL)`))
  for (const sql of [
    "INSERT OR IGNORE INTO posts VALUES (5, 'x', 1, NULL)",
    "INSERT OR IGNORE INTO posts VALUES (NULL, 's6', 1, NULL)",
    "INSERT INTO posts VALUES (7, 's8', 1, NULL) ON CONFLICT DO NOTHING",
    "INSERT INTO posts VALUES (9, 'x', 1, NULL) ON CONFLICT (id) DO UPDATE SET kind = 1 WHERE note = 'free'",
    "UPDATE OR IGNORE posts SET slug = 's11' WHERE id = 10",
  ])
    expect(await changesOf(sql), sql).toBe(0)
  expect(await fallbackOf(store)).toBeUndefined()
})

test.each([
  ['IGNORE', '', 0, 400],
  ['REPLACE', 'OR IGNORE', 0, 400],
  ['REPLACE', '', expect.any(Number), 399],
])('a column that is UNIQUE ON CONFLICT %s, with INSERT %s', async (conflict, or, changes, total) => {
  await install(CREATE.replace('slug TEXT', `slug TEXT UNIQUE ON CONFLICT ${conflict}`))
  await store.run('DELETE FROM posts WHERE id = 400')
  if (total === 400) await store.run("INSERT INTO posts VALUES (400, 's400', 0, NULL)")
  expect(await changesOf(`INSERT ${or} INTO posts VALUES (999, 's1', 2, NULL)`)).toEqual(changes)
  expect(await store.run('SELECT id FROM posts')).toHaveLength(total)
  expect(await fallbackOf(store)).toBeUndefined()
})

test.each([
  ["INSERT INTO posts VALUES (999, 's1', 2, NULL)", /^D1_ERROR: UNIQUE constraint failed: posts.slug/],
  ["UPDATE posts SET slug = 's1' WHERE id = 2", /^D1_ERROR: UNIQUE constraint failed: posts.slug/],
  ["INSERT OR ABORT INTO posts VALUES (1, 'x', 2, NULL)", /UNIQUE constraint failed: posts.id/],
  [
    "INSERT INTO posts VALUES (2, 'x', 2, NULL) ON CONFLICT (id) DO UPDATE SET slug = 's1'",
    /UNIQUE constraint failed: posts.slug/,
  ],
])('%s fails with the text of its own error', async (sql, error) => {
  await install(CREATE, ONE_SLUG)
  await expect(store.run(sql)).rejects.toThrow(error)
})

const upsert = (set) => `INSERT INTO posts VALUES (2, 'x', 2, NULL) ON CONFLICT (id) DO UPDATE SET ${set}`

test.each([
  ['the unique index has been dropped', [ONE_SLUG], ['DROP INDEX one_slug', upsert("slug = 's1'")]],
  [
    'the row is outside a partial index',
    [`${ONE_SLUG} WHERE note IS NULL`],
    [upsert("slug = 's1', note = 1")],
  ],
  [
    'an older trigger clears the way',
    [
      ONE_SLUG,
      'CREATE TRIGGER clear BEFORE UPDATE OF slug ON posts BEGIN DELETE FROM posts WHERE slug = NEW.slug; END',
    ],
    [upsert("slug = 's1'")],
  ],
  [
    "another table's trigger upserts",
    ['CREATE TABLE other (id INTEGER PRIMARY KEY, n)', 'INSERT INTO other VALUES (1, 0)'],
    [
      `CREATE TRIGGER copy AFTER UPDATE ON other BEGIN ${upsert('kind = 9').replace('2, NULL', '0, NULL')}; END`,
      'INSERT INTO other VALUES (1, 0) ON CONFLICT DO UPDATE SET n = 1',
    ],
  ],
  [
    'a row has the id -1',
    ["INSERT INTO posts VALUES (-1, 'x', 0, NULL)"],
    ["INSERT OR ABORT INTO posts VALUES (NULL, 'y', 2, NULL)"],
  ],
])('a write that only seems to collide succeeds when %s', async (_, before, after) => {
  await install(CREATE, ...before)
  await store.batch(after.slice(0, -1).concat('SELECT 1'))
  expect(await changesOf(after.at(-1))).toBeGreaterThan(0)
  await fallbackOf(store)
})

test('a row with the id -1 is seen to go when a row like it replaces it', async () => {
  await install(CREATE, ONE_SLUG, "INSERT INTO posts VALUES (-1, 'x', 0, NULL)")
  await store.run("REPLACE INTO posts VALUES (NULL, 'x', 0, NULL)")
  expect(await declare().check(store.db)).toEqual({ ok: true, problems: [] })
})

test('more rows with a NULL key than a leaf holds are counted', async () => {
  await install(
    CREATE.replace('INTEGER PRIMARY KEY', 'INTEGER UNIQUE'),
    'CREATE INDEX by_both ON posts (kind, id)',
  )
  await store.run('INSERT INTO posts SELECT NULL, slug, 1, NULL FROM posts')
  expect(await declare().check(store.db)).toEqual({ ok: true, problems: [] })
})

test('the triggers use three of the ten levels that D1 allows a cascade', async () => {
  async function cascade(depth) {
    await declare().remove(store.db)
    await dropTables(store)
    const parent = (level) => `REFERENCES other${level} ON DELETE CASCADE`
    await store.batch(
      span(1, depth).flatMap((level) => [
        `CREATE TABLE other${level} (id INTEGER PRIMARY KEY ${level > 1 ? parent(level - 1) : ''})`,
        `INSERT INTO other${level} VALUES (1)`,
      ]),
    )
    await install(CREATE.replace('note TEXT', `note DEFAULT 1 ${parent(depth)}`))
    return store.run('DELETE FROM other1')
  }
  await expect(cascade(8)).rejects.toThrow('nested too deep')
  await cascade(7)
  expect(await store.run('SELECT * FROM posts')).toEqual([])
})
