// With `indexes`, a request is refused unread, or is served with the right rows and within a bound.

import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm'
import { CamelCasePlugin, Kysely } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { afterAll, describe, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { fromDrizzle } from 'with-pagination/drizzle'
import { filters } from 'with-pagination/filters'
import { fromKysely } from 'with-pagination/kysely'
import { countedTable, fromSql } from 'with-pagination/sql'
import { examplesOf, importExample, writeProject } from '../../support/docs.ts'
import { get, linksOf, walk } from '../../support/http.ts'
import { newPglite } from '../../support/pglite.ts'
import { workerd } from '../../support/workerd.ts'
import { d1Store } from '../counted/stores.ts'
import {
  addMoons,
  FTS,
  LONGEST_LISTS,
  MORE_INDEXES,
  moonValues,
  PLANETS,
  SCHEMA,
  TRIGRAMS,
  worstOn,
} from './moons.ts'

const ROWS = 20_000
const INDEXES = [{}, { orderBy: ['name'] }, { orderBy: ['radius'] }, { where: ['planet'], orderBy: ['name'] }]
const server = await workerd(undefined, { d1Databases: ['DB', 'SMALL', 'GUIDE'] })
const [big, small, guide] = await Promise.all(['DB', 'SMALL', 'GUIDE'].map((name) => server.d1(name)))
const pglite = await newPglite({ extensions: { pg_trgm } })
await big.prepare(`${SCHEMA}${MORE_INDEXES}${PLANETS}${addMoons(ROWS)};${FTS}`).run()
await small.prepare(SCHEMA + addMoons(120)).run()
await pglite.exec(SCHEMA + addMoons(120))
afterAll(() => Promise.all([server.close(), pglite.close()]))

const onPglite = async (sql, params) => (await pglite.query(sql, params)).rows
const serve = (source, options?) =>
  withPagination((_, page, env) => source(page, env), {
    sortable: ['id', 'name', 'planet', 'radius'],
    filters: filters(
      { id: 'number', name: 'string', planet: 'string', radius: 'number' },
      { search: ['name'] },
    ),
    ...options,
  })
const moons = { sql: 'SELECT * FROM moons', key: 'id' }
const byName = (text, bind) =>
  text.length > 2 ? `name = ${bind(text)} OR name = ${bind(`${text}0`)}` : undefined

describe.each([
  [
    'D1',
    (page, more) => fromD1(small, page, { ...moons, ...more }),
    async (sql) => (await small.prepare(sql).all()).results,
  ],
  [
    'PostgreSQL',
    (page, more) => fromSql(onPglite, page, { ...moons, ...more, engine: 'postgres' }),
    onPglite,
  ],
])('on %s', (_, source, query) => {
  const app = serve((page) => source(page, { indexes: INDEXES, search: byName }))

  test.each([
    ['', 'true ORDER BY id'],
    ['id_gt=7&id_lte=90&sort=-id,name', 'id > 7 AND id <= 90 ORDER BY id DESC'],
    ['planet=p1', "planet = 'p1' ORDER BY name, id"],
    ['planet=p1&sort=planet,-name', "planet = 'p1' ORDER BY name DESC, id DESC"],
    ['planet=p0&name=moon5&sort=-planet', "planet = 'p0' AND name = 'moon5' ORDER BY id DESC"],
    ['name=moon5&id_gte=30', "name = 'moon5' AND id >= 30 ORDER BY id"],
    ['radius_lte=500', 'radius <= 500 ORDER BY radius, id'],
    ['radius_gt=50&order=radius.desc.nullslast', 'radius > 50 ORDER BY radius DESC, id DESC'],
    ['radius=is.null', 'radius IS NULL ORDER BY id'],
    ['radius=not.is.null', 'radius IS NOT NULL ORDER BY radius, id'],
    [
      'id=1,2,3,4,5,6,8,9,12,13,16,17,20&name_ne=moon31&sort=-radius,planet',
      'id IN (2,3,4,5,6,8,9,12,13,16,17,20) ORDER BY radius DESC, planet, id',
    ],
    [
      'q=moon5&planet_ne=p0&sort=radius',
      "name IN ('moon5', 'moon50') AND planet <> 'p0' ORDER BY radius, id",
    ],
  ])('?%s is served, both ways and with its total', async (params, clause) => {
    const expected = await query(`SELECT * FROM moons WHERE ${clause}`)
    expect(expected.length).toBeGreaterThan(7)
    const counting = (request) => app(new Request(request, { headers: { prefer: 'count=exact' } }))
    expect((await walk(counting, `/?${params}&limit=7`)).flat()).toEqual(expected)
    expect(
      (await walk(app, `/?${params}&limit=7&offset=${expected.length - 3}`, 'prev')).reverse().flat(),
    ).toEqual(expected)
    const tail = await get(app, `/?${params}`, { range: 'items=-2' })
    expect([await tail.json(), tail.headers.get('x-total-count')]).toEqual([
      expected.slice(-2),
      `${expected.length}`,
    ])
  })

  test('a cursor from outside a range leads to the rows of the range that come after it', async () => {
    const { next } = linksOf(await get(app, '/?offset=49&limit=1'))
    const ids = async (range) => (await (await get(app, `${next}&${range}`)).json()).map(({ id }) => id)
    expect([await ids('id_gt=100'), await ids('id_gte=50'), await ids('id_lt=40')]).toEqual([[101], [51], []])
  })
})

test.each([
  'sort=name,radius',
  'sort=name,-id',
  'sort=planet',
  'planet=p1&sort=radius',
  'planet=p0&planet=p1',
  'planet=eq.p0&planet=eq.p1',
  'name_ne=a',
  'name_like=a',
  'id_gt=1&id_gte=9',
  'radius_gt=1&sort=name',
  'radius_gt=1&name_gt=a',
  'q=mo',
  '$search=aaa bbb ccc ddd eee fff ggg hhh iii',
])('?%s is refused without a query', async (params) => {
  const app = serve((page) =>
    fromSql(expect.unreachable, page, { ...moons, indexes: INDEXES, search: byName }),
  )
  const body = await (await get(app, `/?${params}`)).json()
  expect(body.error ?? body).toMatchObject({ code: 'not_indexed' })
})

test('a refusal says what would work, and mistakes in the option are TypeErrors', async () => {
  const read = (more, query = '') =>
    get(
      serve((page) => fromD1(small, page, { ...moons, ...more })),
      `/?${query}`,
    )
  expect((await (await read({ indexes: INDEXES }, 'name_ne=a')).json()).detail).toContain(
    'sorted by radius; or one value of planet, sorted by name.',
  )
  await expect(read({ indexes: [{ sort: ['name'] }] })).rejects.toThrow('"sort"')
  await expect(read({ indexes: [{}], orderBy: [{ field: 'name', direction: 'asc' }] })).rejects.toThrow(
    'orderBy',
  )
  await expect(read({ search: () => true }, 'q=a')).rejects.toThrow("search's result")
})

test('without indexes, a text that search does not serve is scanned for', async () => {
  const app = serve((page) => fromD1(small, page, { ...moons, search: byName }))
  expect(await (await get(app, '/?q=N5&limit=2')).json()).toMatchObject([{ id: 3 }, { id: 6 }])
})

test('the ORMs take both options', async () => {
  const { integer, sqliteTable, text } = await import('drizzle-orm/sqlite-core')
  const drizzle = (await import('drizzle-orm/d1')).drizzle(small)
  const table = sqliteTable('moons', { id: integer(), name: text(), homePlanet: text('planet') })
  const kysely = new Kysely({ dialect: new D1Dialect({ database: small }), plugins: [new CamelCasePlugin()] })
  const options = { key: 'id', indexes: [{ where: ['homePlanet'], orderBy: ['name'] }], search: byName }
  for (const source of [
    (page) => fromDrizzle(drizzle, page, { ...options, query: drizzle.select().from(table) }),
    (page) =>
      fromKysely(kysely, page, {
        ...options,
        query: kysely.selectFrom('moons').select(['id', 'name', 'planet as homePlanet']),
      }),
  ]) {
    const app = serve(source, {
      filters: filters({ id: 'number', homePlanet: 'string' }, { search: ['name'] }),
    })
    expect((await walk(app, '/?homePlanet=p1&limit=25')).flat()).toHaveLength(60)
    expect((await walk(app, '/?q=moon5&limit=25')).flat()).toHaveLength(40)
    expect((await get(app, '/?sort=name')).status).toBe(400)
  }
})

describe('the worst of seeded requests', () => {
  async function expectBound(db, app, count = 250) {
    const worst = await worstOn(db, app, moonValues(ROWS), count)
    expect([worst.served > count / 5, worst.readWhenRefused]).toEqual([true, 0])
    for (const { read, request } of [worst.index, worst.list, worst.search])
      expect(read, request).toBeLessThanOrEqual(3000)
    return worst
  }

  async function expectBudget(db, app, tables = 1, fields = ['id', 'name', 'planet', 'radius']) {
    const { values, searches } = moonValues(ROWS)
    const table = {
      searches,
      tables,
      values: Object.fromEntries(fields.map((field) => [field, values[field]])),
    }
    const { served, beyondPage } = await worstOn(db, app, table, 250)
    expect([served > 50, beyondPage.read > 1000]).toEqual([true, true])
    expect(beyondPage.read, beyondPage.request).toBeLessThanOrEqual(2000)
  }
  const app = serve((page, { DB }) => fromD1(DB, page, { ...moons, indexes: INDEXES, maxCount: 1000 }), {
    maxOffset: 1000,
  })

  test.each(['without statistics', 'after ANALYZE'])(
    "to an endpoint with indexes, and to the docs' with a budget, %s",
    async (state) => {
      if (state === 'after ANALYZE') await big.exec('ANALYZE')
      await expectBound(big, app)
      const { moonsOf } = await importExample('docs/recipes/large-tables.md', 'const moonsOf')
      await expectBudget(big, moonsOf('p1'), 2, ['id', 'name', 'radius'])
    },
  )

  test('a hand-made cursor with a NULL key, and the end of an empty result, read no more than others', async () => {
    const store = d1Store(big)
    const cost = (query, headers?) =>
      store.cost(() => app(new Request(`http://a/?${query}`, { headers }), { DB: store.db }))
    expect((await cost('cursor=1BAAAAMovkoE')).read).toBeLessThan(60)
    expect(await cost('id=1,2&radius=-1', { range: 'items=-5' })).toMatchObject({ trips: 1 })
  })

  test('the longest lists that fit in a URL read at most 20,000 rows', async () => {
    const store = d1Store(big)
    const { read, result } = await store.cost(() => app(new Request(LONGEST_LISTS), { DB: store.db }))
    expect([result.status, LONGEST_LISTS.length > 16_300]).toEqual([200, true])
    expect(read).toBeLessThanOrEqual(20_000)
  })

  test("to the guide's Worker", async () => {
    const [schema] = examplesOf('docs/guide.md', 'sql')[0].split('INSERT')
    await guide.prepare(schema + addMoons(ROWS).replace('THEN NULL', 'THEN 0')).run()
    const worker = writeProject('run', 'docs/guide.md').find((path) => path.endsWith('index.ts'))
    await expectBudget(guide, (await import(worker)).default.fetch)
  })

  test('to the FTS5 recipe', async () => {
    const { searchMoons } = await importExample('docs/recipes/large-tables.md', 'const searchMoons')
    const store = d1Store(big)
    const search = (planet, text) =>
      get(
        serve((page) => searchMoons(store.db, page, planet)),
        `/?q=${encodeURIComponent(text)}`,
      )
    for (const [planet, text, name] of [
      ['p1', 'OON1234', 'moon1234'],
      ['Mars', 'oon', 'moon%'],
    ]) {
      const { read, result } = await store.cost(() => search(planet, text))
      const expected = await store.run(
        `SELECT * FROM moons WHERE name LIKE '${name}' AND planet = '${planet}' ORDER BY id`,
      )
      expect([await result.json(), expected.length > 0]).toEqual([expected, true])
      if (planet !== 'Mars') expect(read).toBeLessThan(30)
    }
    expect(await (await search('p0', 'oon1234')).json()).toEqual([])
    expect(await (await search('p1', 'oon')).json()).toEqual(
      await store.run("SELECT * FROM moons WHERE planet = 'p1' ORDER BY id LIMIT 50"),
    )
    for (const text of ['"oon', 'a" OR "oon', 'name:oon*'])
      expect(await (await search('p1', text)).json()).toEqual([])
    expect((await search('p1', 'oo\0n')).status).toBe(400)
  })

  test.each(['installed', 'stale'])('to a bounded counted table that is %s', async (state) => {
    const counted = countedTable({ table: 'moons', key: 'id', indexes: INDEXES, onFallback() {} })
    await (state === 'installed'
      ? counted.install(big)
      : big.exec('CREATE UNIQUE INDEX extra ON moons (radius, planet, id)'))
    const app = serve((page, { DB }) => fromD1(DB, page, counted.query({ bounded: true })))
    await expectBound(big, app)
    const deep = (query) => app(new Request(`http://a/?offset=5000&${query}`), { DB: big })
    expect([(await deep('planet=p1')).status, (await deep('id_gt=5')).status]).toEqual([
      state === 'installed' ? 200 : 400,
      400,
    ])
  })
})

test("the docs' pg_trgm recipe finds a text through its index", async () => {
  await pglite.exec(`${TRIGRAMS}; SET enable_seqscan = off`)
  const { searchPostgres } = await importExample('docs/recipes/large-tables.md', 'const searchPostgres')
  const plans = []
  async function run(sql, params) {
    plans.push(...(await onPglite(`EXPLAIN ${sql}`, params)))
    return onPglite(sql, params)
  }
  const app = serve((page) => searchPostgres(run, page))
  expect(await (await get(app, '/?q=OON62')).json()).toEqual(
    await onPglite("SELECT * FROM moons WHERE name LIKE 'moon62%'"),
  )
  expect(await (await get(app, '/?q=moo%25')).json()).toEqual([])
  expect(JSON.stringify(plans)).toContain('moons_by_trigram')
})
