// A filter agrees with the sort. The values are those that the endpoint serves, sent back as a client would.
import { DatabaseSync } from 'node:sqlite'
import { types } from '@electric-sql/pglite'
import { Kysely, PGliteDialect } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { afterAll, describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { fromDrizzle } from 'with-pagination/drizzle'
import { filters } from 'with-pagination/filters'
import { fromKysely } from 'with-pagination/kysely'
import { fromSql } from 'with-pagination/sql'
import { VERSIONS } from '../sources/orm/drizzle-suite.ts'
import { get, walk } from '../support/http.ts'
import { newPglite } from '../support/pglite.ts'
import { random } from '../support/random.ts'
import { workerd } from '../support/workerd.ts'

const WORDS = ['a', 'A', 'b', 'B', 'Z', 'é', 'a b', '_x', '10', '9', '\uff5e', '😀']
const FRACTIONS = ['.123000', '.123100', '.123900', '.124000', '.999999', '.000000']
const TIMES = FRACTIONS.flatMap((fraction) =>
  ['00', '01'].map((second) => `2026-03-02T10:00:${second}${fraction}`),
)

// By name: the declared type, the column's type, and its values.
const POSTGRES = {
  level: ['string', 'level', ['low', 'mid', 'high']],
  grade: ['string', 'grade', ['low', 'mid', 'high']],
  word: ['string', 'text COLLATE "und-x-icu"', WORDS],
  amount: ['number', 'numeric', ['9', '10', '0.12345678901234567890123', '0.12345678901234567890124']],
  price: ['string', 'numeric', ['9', '10', '-1.5']],
  part: ['number', 'real', ['9.99', '0.1', '7']],
  host: ['string', 'inet', ['9.0.0.1', '10.0.0.1', '10.0.0.0/8', '::1']],
  token: ['string', 'uuid', ['0', '9', 'a'].map((digit) => `${digit.repeat(8)}-0000-0000-0000-000000000000`)],
  at: ['date', 'timestamptz', TIMES.map((time, at) => time + ['Z', '+05:30', '-08'][at % 3])],
}
const SQLITE = {
  word: ['string', 'TEXT', WORDS],
  loose: ['string', 'TEXT COLLATE NOCASE', WORDS],
  code: ['string', 'INTEGER', [9, 10, -1]],
  part: ['number', 'REAL', [9.99, 0.1, 0.1 + 0.2, 0.3]],
  at: ['date', 'TEXT', TIMES.map((time) => `${time}+0530`)],
}

function rowsOf(columns) {
  const r = random(3)
  const value = ([name, [, , values]]) => [name, r.chance(10) ? null : r.pick(values)]
  return r.list(40, (id) => ({ id, ...Object.fromEntries(Object.entries(columns).map(value)) }))
}

function setUp(columns) {
  const definitions = Object.entries(columns).map(([name, [, type]]) => `${name} ${type}`)
  const literal = (value) => (typeof value === 'string' ? `'${value}'` : `${value}`)
  return [
    `CREATE TABLE things (id INTEGER PRIMARY KEY, ${definitions})`,
    `INSERT INTO things VALUES ${rowsOf(columns).map((row) => `(${Object.values(row).map(literal)})`)}`,
  ]
}

function agreesWithSort(columns, source, isSame = (_field, one, other) => one === other) {
  const fields = Object.fromEntries(Object.entries(columns).map(([name, [type]]) => [name, type]))
  const app = withPagination((_, page) => source(page), {
    filters: filters(fields),
    sortable: Object.keys(fields),
  })

  test.each(Object.keys(fields))('%s', async (field) => {
    const r = random(field.length)
    const sorted = (await walk(app, `/?sort=${field}&limit=15`)).flat().filter((row) => row[field] !== null)
    for (const { [field]: value } of r.list(4, () => r.pick(sorted))) {
      const isAt = (row) => isSame(field, row[field], value)
      const [first, end] = [sorted.findIndex(isAt), sorted.findLastIndex(isAt) + 1]
      const [before, same, after] = [sorted.slice(0, first), sorted.slice(first, end), sorted.slice(end)]
      const expected = {
        '[lt]': before,
        '[lte]': [...before, ...same],
        '[eq]': same,
        '[ne]': [...before, ...after],
        '[gte]': [...same, ...after],
        '[gt]': after,
      }
      const is = (operator) => `${field}${operator}=${encodeURIComponent(value)}`
      const read = async (query) => (await get(app, `/?sort=${field}&${query}`)).json()
      for (const [operator, rows] of Object.entries(expected))
        expect(await read(is(operator)), is(operator)).toEqual(rows)
      const last = sorted.at(-1)[field]
      expect(await read(`${is('[in][]')}&${field}[in][]=${encodeURIComponent(last)}`)).toEqual(
        sorted.filter((row) => isAt(row) || isSame(field, row[field], last)),
      )
    }
  })
}

const pglite = await newPglite()
await pglite.exec(
  `CREATE TYPE level AS ENUM ('low', 'mid', 'high'); CREATE DOMAIN grade AS level; ${setUp(POSTGRES).join(';')}`,
)
const server = await workerd(undefined, { d1Databases: ['DB'] })
const d1 = server.d1()
await d1.batch(setUp(SQLITE).map((sql) => d1.prepare(sql)))
afterAll(() => Promise.all([pglite.close(), server.close()]))

const things = { sql: 'SELECT * FROM things', key: 'id' }
const onPostgres = (options?) => (page) =>
  fromSql(async (sql, params) => (await pglite.query(sql, params, options)).rows, page, {
    ...things,
    engine: 'postgres',
  })
const onKysely = (dialect) => (page) => {
  const db = new Kysely({ dialect })
  return fromKysely(db, page, { query: db.selectFrom('things').selectAll(), key: 'id' })
}
const ignoringCase = (field, one, other) =>
  field === 'loose' ? one.toLowerCase() === other.toLowerCase() : one === other

describe('an array', () => agreesWithSort(SQLITE, (page) => fromArray(rowsOf(SQLITE), page)))
describe('D1', () => agreesWithSort(SQLITE, (page) => fromD1(d1, page, things), ignoringCase))
describe('Kysely on D1', () =>
  agreesWithSort(SQLITE, onKysely(new D1Dialect({ database: d1 })), ignoringCase))
describe('PostgreSQL', () => agreesWithSort(POSTGRES, onPostgres()))
describe('PostgreSQL that serves microseconds', () =>
  agreesWithSort({ at: POSTGRES.at }, onPostgres({ parsers: { [types.TIMESTAMPTZ]: String } })))
describe('Kysely on PostgreSQL', () => agreesWithSort(POSTGRES, onKysely(new PGliteDialect({ pglite }))))

describe.each(VERSIONS)('Drizzle %s', async (_, name) => {
  const pg = await import(`${name}/pg-core`)
  const db = (await import(`${name}/pglite`)).drizzle({ client: pglite })
  const level = pg.pgEnum('level', ['low', 'mid', 'high'])
  function source(mode) {
    const table = pg.pgTable('things', {
      id: pg.integer(),
      level: level(),
      grade: level(),
      word: pg.text(),
      amount: pg.numeric(),
      price: pg.numeric(),
      part: pg.real(),
      host: pg.inet(),
      token: pg.uuid(),
      at: pg.timestamp({ withTimezone: true, mode }),
    })
    return (page) => fromDrizzle(db, page, { query: db.select().from(table), key: 'id' })
  }
  describe('with dates', () => agreesWithSort(POSTGRES, source('date')))
  describe('with timestamps as text', () => agreesWithSort({ at: POSTGRES.at }, source('string')))
})

test('on PostgreSQL, a date with finer digits is exact, and a range can use the index of its column', async () => {
  const app = withPagination((_, page) => onPostgres()(page), { filters: filters({ at: 'date' }) })
  for (const [query, where] of [
    ['at=eq.2026-03-02T10:00:00.123900Z', "at = '2026-03-02T10:00:00.1239Z'"],
    ['at_lte=2026-03-02T10:00:00.123899', "at < '2026-03-02T10:00:00.1239Z'"],
    ['at_lte=2026-03-02T10:00:00.1238999', "at < '2026-03-02T10:00:00.1239Z'"],
    ['at_gte=2026-03-02T10:00:00.1239001', "at > '2026-03-02T10:00:00.1239Z'"],
    ['at=2026-03-02T10:00:00.1239001', 'false'],
  ]) {
    const { rows } = await pglite.query(`SELECT id FROM things WHERE ${where} ORDER BY id`)
    expect(
      (await (await get(app, `/?${query}`)).json()).map(({ id }) => ({ id })),
      query,
    ).toEqual(rows)
  }

  await pglite.exec('CREATE INDEX ON things (word); CREATE INDEX ON things (grade); SET enable_seqscan = off')
  for (const field of ['word', 'grade']) {
    const plans = []
    async function explain(sql, params) {
      plans.push(...(await pglite.query(`EXPLAIN ${sql}`, params)).rows)
      return []
    }
    const page = {
      offset: 0,
      limit: 5,
      sort: [{ field, direction: 'asc' }],
      filter: [{ field, op: 'gt', value: 'mid' }],
    }
    await fromSql(explain, page, { ...things, engine: 'postgres' })
    expect(JSON.stringify(plans)).toMatch(new RegExp(`Index Cond: [^"]*${field}`))
  }
})

test.each([
  '2026-03-02T15:30:00.5+0530',
  '2026-03-02T15:30:00.500000000+05:30',
  '2026-03-02 02:00:00.5-08',
  '2026-03-02 06:30:00.5 -0330',
  '2026-03-02 10:00:00.5 +0000 UTC',
  '2026-03-02 10:00:00.5 UTC',
  '2026-03-02t10:00:00.5z',
  1772445600.5,
  1772445600500,
])('the stored date %j is read in an array and on SQLite', async (at) => {
  const rows = [at, '2026-03-02T10:00:00.5 PST', '2026-03-02T10:00Z', '2026-03-02', 'now'].map((at, id) => ({
    id,
    at,
  }))
  const db = new DatabaseSync(':memory:')
  db.exec('CREATE TABLE things (id, at)')
  for (const row of rows) db.prepare('INSERT INTO things VALUES (:id, :at)').run(row)
  const run = (sql, params) => db.prepare(sql).all(...params)
  for (const source of [(page) => fromArray(rows, page), (page) => fromSql(run, page, things)]) {
    const app = withPagination((_, page) => source(page), { filters: filters({ at: 'date' }) })
    const ids = async (query) => (await (await get(app, `/?${query}`)).json()).map(({ id }) => id)
    expect(await ids('at=2026-03-02T10:00:00.5Z')).toEqual([0])
    expect(await ids('at_ne=2026-03-02T10:00:00.5Z')).toEqual([2, 3])
    expect(await ids('at_gt=2026-03-02T10:00:00.4999999Z')).toEqual([0])
    expect(await ids('at=2026-03-02T10:00Z,2026-03-02')).toEqual([2, 3])
  }
})
