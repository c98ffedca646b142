// A real PostgreSQL server, with real drivers and other people's settings.
import pg from 'pg'
import postgres from 'postgres'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { fromSql } from 'with-pagination/sql'
import { expectAgreement, insertion, POSTGRES_TABLE } from '../filters/agreement.ts'
import { get, linksOf, walk } from '../support/http.ts'
import { startPostgres } from '../support/postgres.ts'

const server = await startPostgres()
const clients = []
async function connect(settings = '') {
  const client = new pg.Client(server.address)
  clients.push(client)
  await client.connect()
  await client.query(settings.replace(/[^;]+/g, 'SET $&'))
  return async (sql, params?) => (await client.query(sql, params)).rows
}
const plain = await connect()
afterAll(async () => {
  await Promise.all(clients.map((client) => client.end()))
  await server.close()
})

const moments = [
  '2026-03-04 00:00:00.000001',
  '2026-03-04 00:00:00.000002',
  '2026-04-03 12:00',
  '1800-01-02',
  '0044-03-15 BC',
  'infinity',
]
const columns = {
  float8: [
    `${2 / 3}`,
    '0.1',
    '0.30000000000000004',
    '0.3',
    '5e-324',
    '1.7976931348623157e308',
    'NaN',
    '-Infinity',
  ],
  float4: ['0.6666667', '0.66666675', '16777216', '1.17549435e-38', '3.4028235e38'],
  score: [`${2 / 3}`, `${1 / 3}`],
  timestamptz: moments,
  timestamp: moments,
  date: moments,
  interval: [
    '-1 day -1 hour',
    '-1 day +1 hour',
    '1 mon -0.000001 sec',
    '30 days',
    '-1 year -2 mons',
    '2562047788 hours 0.000001 sec',
  ],
  timetz: ['12:00+01', '12:00+05:30', '11:00:00.000001+00'],
  numeric: ['0.12345678901234567890123', '0.12345678901234567890124'],
  money: ['1000.01', '-2'],
  bytea: ['\\x5c', '\\x00', '\\xff'],
  'int[]': ['{1,2}', '{1}'],
}
const types = Object.keys(columns)

beforeAll(async () => {
  await plain('CREATE DOMAIN score AS float8')
  for (const [index, type] of types.entries()) {
    await plain(`CREATE TABLE t${index} (id serial PRIMARY KEY, v ${type})`)
    const values = [...columns[type].map((value) => `('${value}')`), '(NULL)']
    await plain(`INSERT INTO t${index} (v) VALUES ${values}, ${values}, ${values}`)
  }
})

const app = (run, sql, more = {}) =>
  withPagination((_, page) => fromSql(run, page, { engine: 'postgres', sql, key: 'id', ...more }), {
    sortable: ['v'],
  })
const ids = (rows) => rows.flat().map(({ id }) => id)

const SETTINGS = [
  'extra_float_digits = 0',
  "extra_float_digits = -5; DateStyle = 'SQL, DMY'; IntervalStyle = sql_standard; TimeZone = 'Asia/Kolkata'",
  "DateStyle = German; IntervalStyle = iso_8601; TimeZone = 'Asia/Shanghai'; bytea_output = escape",
  "DateStyle = 'Postgres, MDY'; IntervalStyle = postgres_verbose; TimeZone = 'America/St_Johns'",
]

describe.each(SETTINGS)('%s', async (settings) => {
  const run = await connect(settings)
  const other = await connect(SETTINGS.at(SETTINGS.indexOf(settings) - 1))

  test.each(types)('%s: each row comes once, also when a pool mixes sessions', async (type) => {
    const table = `t${types.indexOf(type)}`
    let turn = 0
    const pooled = (...query) => [run, other, plain][turn++ % 3](...query)
    for (const [order, sql] of [
      ['v', 'v, id'],
      ['v.desc.nullslast', 'v DESC NULLS LAST, id DESC'],
    ]) {
      const expected = ids(await plain(`SELECT id FROM ${table} ORDER BY ${sql}`))
      for (const driver of [run, pooled]) {
        expect(ids(await walk(app(driver, `SELECT * FROM ${table}`), `/?order=${order}&limit=2`))).toEqual(
          expected,
        )
      }
    }
  })
})

test('a value that the session cannot print exactly is an error that names the setting', async () => {
  const run = await connect(SETTINGS[1])
  await expect(walk(app(run, 'SELECT id, ARRAY[v] AS v FROM t0'), '/?sort=v&limit=2')).rejects.toThrow(
    /extra_float_digits must be 1 or more/,
  )
  await expect(
    walk(app(run, 'SELECT id, tstzrange(v, NULL) AS v FROM t3'), '/?sort=v&limit=2'),
  ).rejects.toThrow(/DateStyle must be ISO/)
})

test.each([postgres.camel, postgres.pascal, postgres.kebab])(
  'Postgres.js with a transform: %#',
  async (transform) => {
    const db = postgres({ ...server.address, transform, connection: { extra_float_digits: 0 } })
    clients.push(db)
    for (const table of ['t0', 't6']) {
      const sql = `SELECT id, v, id AS row_number FROM ${table}`
      const paged = app((sql, params) => db.unsafe(sql, params), sql)
      const expected = JSON.parse(JSON.stringify(await db.unsafe(`${sql} ORDER BY v, id`)))
      expect((await walk(paged, '/?sort=v&limit=2')).flat()).toEqual(expected)
      expect((await get(paged, '/?limit=1')).headers.get('x-total-count')).toBe(`${expected.length}`)
    }
  },
)

test("in a transaction too, the query's own error is thrown", async () => {
  const run = await connect()
  const paged = app(run, "SELECT id, (CASE id WHEN 6 THEN 'n/a' ELSE '1' END)::int AS n FROM t0", {
    count: false,
  })
  const { next } = linksOf(await get(app(run, 'SELECT id FROM t0'), '/?limit=3'))
  await run('BEGIN')
  await expect(get(paged, next)).rejects.toThrow(/n\/a/)
})

test('filters agree with fromArray through pg and Postgres.js', async () => {
  await plain(`${POSTGRES_TABLE('timestamp')}; ${insertion((date) => `'${date.toISOString()}'`)}`)
  const js = postgres({ ...server.address, connection: { TimeZone: 'America/Lima' } })
  clients.push(js)
  const options = {
    engine: 'postgres',
    sql: 'SELECT * FROM things WHERE id < $1 OR id = 110',
    params: [100],
    key: 'id',
  }
  for (const run of [
    await connect("TimeZone = 'Asia/Tokyo'; DateStyle = 'German'"),
    (sql, params) => js.unsafe(sql, params),
  ]) {
    await expectAgreement((page) => fromSql(run, page, options), 300)
  }
})
