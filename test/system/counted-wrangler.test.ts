// Counted tables beside wrangler's backups and migrations.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  addPosts,
  BY_KIND,
  CREATE,
  declare,
  expectUnharmed,
  fallbackOf,
  INDEXES,
  ownObjects,
} from '../sources/counted/posts.ts'
import { project } from '../sources/counted/project.ts'
import { run } from '../support/process.ts'

const ROWS = 600
const indexes = [...INDEXES, { orderBy: ['slug'] }, { where: ['kind'], orderBy: ['slug', 'note'] }]
const SCHEMA = [
  CREATE,
  BY_KIND,
  'CREATE UNIQUE INDEX one_slug ON posts (slug, id)',
  'CREATE INDEX by_all ON posts (kind, slug, note)',
  CREATE.replace('posts', 'other'),
  'CREATE INDEX other_kind ON other (kind)',
]

async function install(store, ...rows) {
  await store.batch([...SCHEMA, ...rows])
  await declare({ indexes }).install(store.db)
  await declare({ table: 'other' }).install(store.db)
}

test.each([
  ['whole', [], ROWS],
  ['of the schema', ['--no-data'], 0],
  ['of the data, into a database that has the counts', ['--no-schema'], ROWS],
])('a backup %s restores', async (_, flags, rows) => {
  using from = project()
  using to = project()
  const backup = join(from.path, 'backup.sql')
  await from.use(async (store) => {
    await install(store, addPosts(ROWS), addPosts(ROWS, 'other'))
    await store.run("REPLACE INTO posts VALUES (5, 'it''s; END', 2, 'two' || char(10) || 'lines')")
  })
  await from.d1('export', '--output', backup, ...flags)
  if (flags.includes('--no-schema')) await to.use(install)
  await to.d1('execute', '--file', backup)
  await to.use(async (store) => {
    expect(await expectUnharmed(store, rows, { indexes })).toMatch(/stale.*restore/)
    await expectUnharmed(store, rows, { table: 'other' })
    expect(await ownObjects(store)).toEqual([])
  })
})

test('a backup of layout 1 restores by the steps in the docs', async () => {
  using from = project()
  using to = project()
  await from.d1('execute', '--file', join(process.cwd(), 'test/sources/counted/layout-1.sql'))
  await from.d1('export', '--output', join(to.path, 'backup.sql'))
  await expect(to.d1('execute', '--file', 'backup.sql')).rejects.toThrow('no such table')
  const [command] = readFileSync('docs/upgrading.md', 'utf8').match(/^grep .*/m)
  await run('sh', ['-c', command], { cwd: to.path })
  await to.d1('execute', '--file', 'restore.sql')
  await to.use(async (store) => {
    expect(await ownObjects(store)).toEqual([])
    await store.run('CREATE INDEX by_title ON notes (title)')
    await expectUnharmed(store, 1000, { table: 'notes', sort: 'title', indexes: [{ orderBy: ['title'] }] })
  })
})

test('migrations apply, and the SQL file makes pages cheap again', async () => {
  using app = project()
  mkdirSync(join(app.path, 'migrations'))
  async function migrate(name, statements) {
    writeFileSync(join(app.path, 'migrations', name), `${statements.join(';\n')};\n`)
    await app.wrangler('d1', 'migrations', 'apply', 'DB', '--local')
  }
  await migrate('0001_posts.sql', [CREATE, BY_KIND, addPosts(ROWS), 'CREATE TABLE tags (name)'])
  await app.use((store) => declare().install(store.db))
  await migrate('0002_columns.sql', [
    'ALTER TABLE posts DROP COLUMN note',
    'ALTER TABLE posts ADD body',
    'ALTER TABLE tags RENAME TO labels',
  ])
  expect(await app.use(fallbackOf)).toBeUndefined()
  await migrate('0003_rebuild.sql', [
    CREATE.replace('posts', 'new_posts'),
    'INSERT INTO new_posts SELECT * FROM posts',
    'DROP TABLE posts',
    'ALTER TABLE new_posts RENAME TO posts',
    BY_KIND,
  ])
  await app.use(async (store) => {
    expect(await fallbackOf(store)).toMatch(/stale/)
    writeFileSync(join(app.path, 'counts.sql'), await declare().installSql(store.db))
  })
  await app.d1('execute', '--file', 'counts.sql')
  expect(await app.use((store) => expectUnharmed(store, ROWS))).toBeUndefined()
})
