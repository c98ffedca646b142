// A table of posts, and what must hold for it whatever has happened to the database.
import { expect } from 'vitest'
import { countedTable } from 'with-pagination/sql'
import { pageOf } from './stores.ts'

export const CREATE =
  'CREATE TABLE posts (id INTEGER PRIMARY KEY, slug TEXT, kind INTEGER NOT NULL, note TEXT)'
export const BY_KIND = 'CREATE INDEX by_kind ON posts (kind)'
export const INDEXES = [{}, { orderBy: ['kind'] }, { where: ['kind'] }]

export const addPosts = (count, table = 'posts') =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count}) ` +
  `INSERT INTO ${table} (id, slug, kind) SELECT i, 's' || i, i % 3 FROM n`

export const declare = (options = {}) =>
  countedTable({ table: 'posts', key: 'id', indexes: INDEXES, ...options })

export const schemaOf = (store) =>
  store.run(
    "SELECT type, name, sql FROM sqlite_master WHERE name NOT GLOB '_cf_*' AND name NOT GLOB 'sqlite_*' ORDER BY name",
  )

export const ownObjects = async (store) =>
  (await schemaOf(store)).map(({ name }) => name).filter((name) => name.startsWith('_page_'))

/** Drops every table in the order of their names, as a test suite's reset does. */
export async function dropTables(store) {
  const objects = (await schemaOf(store)).filter(({ type }) => type === 'table' || type === 'view')
  const drops = objects.map(({ type, name }) => `DROP ${type} "${name.replaceAll('"', '""')}"`)
  if (drops.length > 0) await store.batch(drops)
}

/** Compares the last half of the rows with the database's own, and gives the reason for a fallback, if there was one. */
export async function fallbackOf(store, { table = 'posts', sort = 'kind', ...options } = {}) {
  let reason: string | undefined
  const counted = declare({ table, ...options, onFallback: (why) => (reason = why) })
  const all = await store.run(`SELECT id FROM ${table} ORDER BY ${sort}, id`)
  const offset = all.length >> 1
  const page = pageOf({ offset, limit: 1000, sort: [{ field: sort, direction: 'asc' }] })
  const { items, total } = await store.page(page, counted.query())
  expect([total, items.map(({ id }) => id)]).toEqual([
    all.length,
    all.slice(offset, offset + 1000).map(({ id }) => id),
  ])
  return reason
}

/** Writes of each kind, which leave as many rows as there were. */
export const writes = (table = 'posts', sort = 'kind') => [
  `INSERT INTO ${table} (id, slug, ${sort}) VALUES (-5, 'new', 2)`,
  `REPLACE INTO ${table} (id, slug, ${sort}) VALUES (-5, 'new', 0)`,
  `UPDATE ${table} SET ${sort} = 1 WHERE id = -5`,
  `DELETE FROM ${table} WHERE id = -5`,
]

/** Writes work and pages are right. `install` then makes them cheap, and `remove` leaves no trace. */
export async function expectUnharmed(store, rows, { sort = 'kind', ...options } = {}) {
  const { table = 'posts' } = options
  const counted = declare(options)
  await store.batch(writes(table, sort))
  expect(await store.run(`SELECT id FROM ${table}`)).toHaveLength(rows)
  const reason = await fallbackOf(store, { sort, ...options })
  const { ok, problems } = await counted.check(store.db)
  expect(`${problems}`).not.toContain('wrong')
  if (reason) expect(ok).toBe(false)

  await counted.install(store.db)
  await store.batch(writes(table, sort))
  expect(await fallbackOf(store, { sort, ...options })).toBeUndefined()
  expect(await counted.check(store.db)).toEqual({ ok: true, problems: [] })
  const others = (await ownObjects(store)).filter(
    (name) => table !== 'other' && name.startsWith('_page_other_'),
  )
  await counted.remove(store.db)
  expect(await ownObjects(store)).toEqual(others)
  return reason
}
