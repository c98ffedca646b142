// Databases that users have stored. Add a sample for a new layout; never change or drop one.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { countedTable } from 'with-pagination/sql'
import { localD1 } from './local-d1.ts'
import { dropTables, schemaOf } from './posts.ts'
import { pageOf } from './stores.ts'

const store = await localD1()

const notes = countedTable({
  table: 'notes',
  key: 'id',
  indexes: [{}, { where: ['owner'], orderBy: ['title'] }],
  onFallback: expect.unreachable,
})

async function open(layout) {
  await dropTables(store)
  await store.batch(readFileSync(`test/sources/counted/layout-${layout}.sql`, 'utf8').trim().split('\n'))
  await store.batch([
    'DELETE FROM notes WHERE id % 3 = 0',
    "REPLACE INTO notes VALUES (2000, 'slug7', 1, 'New')",
  ])
}

async function expectCheapPage() {
  expect(await notes.check(store.db)).toEqual({ ok: true, problems: [] })
  const all = await store.run('SELECT * FROM notes WHERE owner = 1 ORDER BY title DESC, id DESC')
  const query = notes.query({ where: { owner: 1 }, orderBy: [{ field: 'title', direction: 'desc' }] })
  const { read, result } = await store.cost(() => store.page(pageOf({ offset: 200 }), query))
  expect(result).toMatchObject({ items: all.slice(200, 250), total: 333 })
  expect(read).toBeLessThan(333)
}

test('a database of layout 2 is read, written and checked with no new install', async () => {
  await open(2)
  await expectCheapPage()
  expect(await store.cost(() => notes.install(store.db))).toMatchObject({ written: 0 })
})

test.each([
  ['install', () => notes.install(store.db)],
  ['install through a run function', () => notes.install(store.run)],
  ['the SQL file of an upgraded database', (file) => store.batch(file.trim().split('\n'))],
])('a database of layout 1 keeps its cheap pages, until %s upgrades it', async (_, upgrade) => {
  const names = async () => (await schemaOf(store)).map(({ name }) => name)
  await open(2)
  const [upgraded, file] = [await names(), await notes.installSql(store.db)]
  await open(1)
  await expectCheapPage()
  await upgrade(file)
  expect(await names()).toEqual(upgraded)
  await expectCheapPage()
})

test('stale counts of layout 1 are not used', async () => {
  await open(1)
  await store.batch(['DROP TRIGGER _page_notes_84a92598_count_delete', 'DELETE FROM notes WHERE id = 1'])
  await expect(store.page(pageOf({}), notes.query())).rejects.toThrow(/stale/)
  expect((await notes.check(store.db)).problems).toEqual([expect.stringContaining('stale')])
})
