import { drizzle } from 'drizzle-orm/d1'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Kysely, PGliteDialect } from 'kysely'
import { afterAll, describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { fromD1, fromKV } from 'with-pagination/cloudflare'
import { fromDrizzle } from 'with-pagination/drizzle'
import { filters } from 'with-pagination/filters'
import { fromKysely } from 'with-pagination/kysely'
import { countedTable, fromSql } from 'with-pagination/sql'
import { fromStore } from 'with-pagination/store'
import { get, span } from '../support/http.ts'
import { newPglite } from '../support/pglite.ts'
import { random } from '../support/random.ts'
import { workerd } from '../support/workerd.ts'
import { expectLogic } from './logic.ts'

const CHOICES = { word: ['a', 'Ab', "it's", 'a,"b")', 'Ål'], other: ['x', 'y'], whole: [-1, 0, 7] }
const r = random(4)
const ROWS = r.list(60, (id) => ({
  id,
  tenant: id % 3,
  ...Object.fromEntries(
    Object.entries(CHOICES).map(([name, all]) => [name, r.chance(25) ? null : r.pick(all)]),
  ),
}))
const literal = (value) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : `${value}`)
const SET_UP = [
  'CREATE TABLE things (id INTEGER PRIMARY KEY, tenant INTEGER, word TEXT, other TEXT, whole INTEGER)',
  `INSERT INTO things VALUES ${ROWS.map((row) => `(${Object.values(row).map(literal)})`)}`,
  'CREATE INDEX by_tenant ON things (tenant)',
]

const server = await workerd(undefined, { d1Databases: ['DB'], kvNamespaces: ['KV'] })
const d1 = server.d1()
await d1.batch(SET_UP.map((sql) => d1.prepare(sql)))
const pglite = await newPglite()
await pglite.exec(SET_UP.join(';'))
afterAll(() => Promise.all([pglite.close(), server.close()]))

const things = { sql: 'SELECT * FROM things', key: 'id' }
const appOf = (read, options = { logic: true }) =>
  withPagination((_, page) => read(page), {
    filters: filters(
      { id: 'number', word: 'string', other: 'string', at: 'date' },
      { search: ['word', 'other'], ...options },
    ),
    sortable: ['word', 'other', 'whole'],
  })
const bodyOf = async (app, params) => (await get(app, `/?${new URLSearchParams(params)}`)).json()

describe("random trees agree with a plain evaluator, and stay within the user's own query", () => {
  const own = ROWS.filter(({ tenant }) => tenant === 1)
  const sql = 'SELECT * FROM things WHERE tenant = 1 OR tenant = 9'

  test('an array', () => expectLogic((page) => fromArray(own, page), own, CHOICES, 1200))

  test('D1', () => expectLogic((page) => fromD1(d1, page, { sql, key: 'id' }), own, CHOICES, 60))

  test('PostgreSQL', async () => {
    const run = async (sql, params) => (await pglite.query(sql, params)).rows
    await expectLogic((page) => fromSql(run, page, { sql, key: 'id', engine: 'postgres' }), own, CHOICES, 160)
  })

  test('a counted table', async () => {
    const counted = countedTable({ table: 'things', key: 'id', indexes: [{ where: ['tenant'] }] })
    await counted.install(d1)
    await expectLogic((page) => fromD1(d1, page, counted.query({ where: { tenant: 1 } })), own, CHOICES, 24)
  })

  test('Drizzle on D1', async () => {
    const { sql } = await import('drizzle-orm')
    const table = sqliteTable('things', { id: integer(), word: text(), other: text(), whole: integer() })
    const db = drizzle(d1)
    const query = () => db.select().from(table).where(sql`tenant = ${1} OR tenant = ${9}`)
    await expectLogic((page) => fromDrizzle(db, page, { query: query(), key: 'id' }), own, CHOICES, 24)
  })

  test('Kysely on PostgreSQL', async () => {
    const db = new Kysely({ dialect: new PGliteDialect({ pglite }) })
    const query = db.selectFrom('things').selectAll().where('tenant', '=', 1)
    await expectLogic((page) => fromKysely(db, page, { query, key: 'id' }), own, CHOICES, 60)
  })
})

test('plain conditions stay in page.filter, and the trees are in page.logic', async () => {
  const app = appOf(({ filter, logic }) => ({ items: [filter, logic] }))
  expect(
    await bodyOf(app, {
      $filter: "id gt 1 and (id eq 2 or id eq 3) and not (id lt 9 and word eq 'a')",
      offset: 0,
    }),
  ).toEqual([
    [
      { field: 'id', op: 'gt', value: 1 },
      { field: 'id', op: 'in', value: [2, 3] },
    ],
    [
      {
        op: 'or',
        of: [
          { field: 'id', op: 'gte', value: 9, orNull: true },
          { field: 'word', op: 'ne', value: 'a', orNull: true },
        ],
      },
    ],
  ])
})

test.each([
  ['x OR it', (has) => has('x') || has('it')],
  ['a NOT x', (has) => has('a') && !has('x')],
  ['NOT (ab OR y) OR "it\'s"', (has) => !(has('ab') || has('y')) || has("it's")],
])('$search=%s', async ($search, passes) => {
  const expected = ROWS.filter((row) =>
    passes((text) => `${row.word ?? ''} ${row.other ?? ''}`.toLowerCase().includes(text)),
  )
  for (const read of [(page) => fromArray(ROWS, page), (page) => fromD1(d1, page, things)])
    expect(await bodyOf(appOf(read), { $search, limit: 99 })).toEqual(expected)
})

test.each([
  { $filter: "id eq 1 or word eq 'a'" },
  { $filter: "not contains(word,'a')" },
  { $filter: "contains(word,'a') eq false" },
  { $search: 'a OR b' },
  { or: '(id.eq.1,word.eq.a)' },
  { filter: '{"or":[{"id":1},{"word":"a"}]}' },
])('without the option, %j is a 400 that names it', async (params) => {
  expect(
    await bodyOf(
      appOf(() => ({ items: [] }), {}),
      { ...params, offset: 0 },
    ),
  ).toMatchObject({
    code: 'invalid_filter',
    detail: expect.stringContaining('logic: true'),
  })
})

test('what cannot apply logic refuses it, before any query', async () => {
  const kv = await server.miniflare.getKVNamespace('KV')
  for (const read of [
    (page) => fromKV(kv, page),
    (page) => fromStore(page, { key: 'id', find: expect.unreachable }),
    (page) => fromSql(expect.unreachable, page, { ...things, indexes: [{}, { where: ['word'] }] }),
  ])
    expect(await bodyOf(appOf(read), { or: '(id.eq.1,word.eq.a)' })).toMatchObject({ status: 400 })
})

test.each([
  { or: '(id.not.in.(),word.eq.a)' },
  { $filter: "not (id in ()) or word eq 'a'" },
  { filter: '{"or":[{"id_nin":[]},{"word":"a"}]}' },
])('an empty list of values to leave out lets every row through an or: %j', async (params) => {
  for (const read of [(page) => fromArray(ROWS, page), (page) => fromD1(d1, page, things)])
    expect(await bodyOf(appOf(read), { ...params, limit: 99 })).toEqual(ROWS)
})

test('a kept total is not used for a request that has logic', async () => {
  const app = appOf((page) => fromD1(d1, page, { ...things, count: () => 60, exactCount: true }))
  expect((await get(app, '/?or=(id.lt.2,id.gt.57)&limit=1')).headers.get('x-total-count')).toBe('4')
})

describe("the largest trees fit D1's limits, with a cursor of four columns", () => {
  const letters = 'абвгдежзийклмнопрстуфхцчшщъыьэюяåäöñ'
  /** Each level holds one condition and the next level, and the first four hold one more. */
  const nest = (leaf, [or, and], at = 1) =>
    at === 16
      ? leaf
      : `(${span(0, at < 5 ? 1 : 0)
          .map(() => leaf)
          .concat(nest(leaf, [or, and], at + 1))
          .join(at % 2 ? or : and)})`
  const wide = (leaf, or) => Array(20).fill(leaf).join(or)
  const leaves = [
    `indexof(word,'${letters}') eq -1`,
    `tolower(word) ne '${letters}'`,
    'at ne 2026-01-31T12:00:00Z',
    `id in (${span(0, 49)})`,
  ]
  const sql = 'SELECT *, word AS at FROM things'

  test.each([
    ...leaves.flatMap((leaf) => [
      { $filter: nest(leaf, [' or ', ' and ']) },
      { $filter: wide(leaf, ' or ') },
    ]),
    { $search: wide(`NOT ${letters}`, ' OR ') },
    {
      $filter: wide(`id ne 99 and not (id in (${span(100, 250)}))`, ' or ')
        .split(' or ')
        .slice(10)
        .join(' or '),
    },
  ])('%#', async (params) => {
    const app = appOf((page) => fromD1(d1, page, { sql, key: 'id' }))
    const first = await get(
      app,
      `/?${new URLSearchParams({ ...params, sort: 'word,-other,whole', limit: 1 })}`,
    )
    expect(await first.json()).toHaveLength(1)
    const next = /<([^>]*)>; rel="next"/.exec(first.headers.get('link'))[1]
    expect((await app(new Request(next))).status).toBe(200)
  })

  test.each([
    { $filter: `${wide('id gt 1', ' or ')} or id lt 0` },
    { $filter: `${'not ('.repeat(9)}id gt 1${')'.repeat(9)}` },
    { or: `(${'or('.repeat(16)}id.gt.1${')'.repeat(17)}` },
  ])('a larger one is a 400: %#', async (params) => {
    expect(JSON.stringify(await bodyOf(appOf(expect.unreachable), params))).toMatch(
      /at most (20 conditions|16 deep)/,
    )
  })
})
