// Counted tables beside drizzle-kit, which works on the file of a local D1 database.
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { addPosts, declare, expectUnharmed, fallbackOf, schemaOf } from '../sources/counted/posts.ts'
import { project } from '../sources/counted/project.ts'
import { run } from '../support/process.ts'

const ROWS = 400
const [, FILTER] = readFileSync('docs/recipes/exact-totals.md', 'utf8').match(/`(tablesFilter: .*?)`/)

const schema = ({ posts = '', note = 'text()', label = 'text()' }) => `
  import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
  export const posts = sqliteTable(
    'posts',
    { id: integer().primaryKey(), slug: text().unique(), kind: integer().notNull(), note: ${note}, ${posts} },
    (table) => [index('by_kind').on(table.kind)],
  )
  export const tags = sqliteTable('tags', { id: integer().primaryKey(), label: ${label} })`

// SQLite cannot change a column's default, so drizzle-kit rebuilds the table.
const WITH_DEFAULT = "text().default('')"

async function start(...commands) {
  const app = project()
  symlinkSync(resolve('test/node_modules'), join(app.path, 'node_modules'))
  await app.use((store) => store.run('SELECT 1'))
  function kit(args, tables = {}, filter = FILTER) {
    writeFileSync(join(app.path, 'schema.ts'), schema(tables))
    writeFileSync(
      join(app.path, 'drizzle.config.ts'),
      `export default { dialect: 'sqlite', schema: './schema.ts', dbCredentials: { url: 'file:${app.file()}' }, ${filter} }`,
    )
    return run('drizzle-kit', args, { cwd: app.path })
  }
  for (const command of commands) await kit([command])
  await app.use(async (store) => {
    await store.batch([addPosts(ROWS), "INSERT INTO tags VALUES (1, 'kept')"])
    await declare().install(store.db)
  })
  return { ...app, kit }
}

test('push and pull work with the filter from the docs', async () => {
  using app = await start('push')
  expect(await app.kit(['push'])).toContain('No changes detected')
  await app.kit(['pull'])
  const pulled = readFileSync(join(app.path, 'drizzle/schema.ts'), 'utf8')
  expect(pulled.match(/(?<=sqliteTable\(")\w+/g)).toEqual(['posts', 'tags'])

  const changes = { posts: 'body: text()', label: WITH_DEFAULT }
  expect(await app.kit(['push', '--force'], changes)).toContain('Changes applied')
  expect(await app.use(fallbackOf)).toBeUndefined()
})

test('a push can rebuild the table, and ends as it does without the counts', async () => {
  const ends = []
  for (const isCounted of [false, true]) {
    using app = await start('push')
    if (!isCounted) await app.use((store) => declare().remove(store.db))
    // drizzle-kit 0.31 creates the indexes of a rebuilt table twice, and fails at that last step.
    ends.push(
      await app
        .kit(['push', '--force'], { note: WITH_DEFAULT })
        .catch((error) => error.message.match(/LibsqlError.*/)[0]),
    )
    expect(await app.use((store) => expectUnharmed(store, ROWS))).toMatch(
      isCounted ? /stale/ : /not installed/,
    )
  }
  expect(ends[1]).toBe(ends[0])
})

test.each([{}, { note: WITH_DEFAULT }, { label: WITH_DEFAULT }])(
  'push --force with no filter stops before it changes anything, and says why: %j',
  async (changes) => {
    using app = await start('push')
    const before = await app.use(schemaOf)
    const output = await app.kit(['push', '--force'], changes, '').catch(String)
    expect(output).toContain('writes to posts need the _page_ tables')
    await app.use(async (store) => {
      expect(await schemaOf(store)).toEqual(before)
      expect(await expectUnharmed(store, ROWS)).toBeUndefined()
    })
  },
)

test('generate and migrate need no filter', async () => {
  using app = await start('generate', 'migrate')
  async function migrate(changes) {
    for (const command of ['generate', 'migrate']) await app.kit([command], changes, '')
  }
  await migrate({ posts: 'body: text()', label: WITH_DEFAULT })
  expect(await app.use(fallbackOf)).toBeUndefined()
  await migrate({ posts: 'body: text()', label: WITH_DEFAULT, note: WITH_DEFAULT })
  await app.use(async (store) => {
    expect(await store.run('SELECT label FROM tags')).toEqual([{ label: 'kept' }])
    expect(await expectUnharmed(store, ROWS)).toMatch(/stale/)
  })
})
