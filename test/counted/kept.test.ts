// Databases that users have stored. Add a sample for a new layout; never change or drop one.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { countedTable } from 'with-pagination/sql'
import { workerd } from '../support/workerd.ts'
import { d1Store, pageOf } from './stores.ts'

test('a database of layout 1 is read, written and checked with no new install', async () => {
  await using server = await workerd(undefined, { d1Databases: ['DB'] })
  const store = d1Store(await server.miniflare.getD1Database('DB'))
  await store.batch(readFileSync('test/counted/layout-1.sql', 'utf8').trim().split('\n'))
  const notes = countedTable({
    table: 'notes',
    key: 'id',
    indexes: [{}, { where: ['owner'], orderBy: ['title'] }],
    onFallback: expect.unreachable,
  })
  await store.batch([
    'DELETE FROM notes WHERE id % 3 = 0',
    "REPLACE INTO notes VALUES (2000, 'slug7', 1, 'New')",
  ])
  expect(await store.cost(() => notes.install(store.db))).toMatchObject({ written: 0 })
  expect(await notes.check(store.db)).toEqual({ ok: true, problems: [] })

  const all = await store.run('SELECT * FROM notes WHERE owner = 1 ORDER BY title DESC, id DESC')
  const query = notes.query({ where: { owner: 1 }, orderBy: [{ field: 'title', direction: 'desc' }] })
  const { read, result } = await store.cost(() => store.page(pageOf({ offset: 200 }), query))
  expect(result).toMatchObject({ items: all.slice(200, 250), total: 333 })
  expect(read).toBeLessThan(333)
})
