import { Kysely, PGliteDialect } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { afterAll, describe, test } from 'vitest'
import { fromArray } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { countedTable, fromSql } from 'with-pagination/sql'
import { fromStore } from 'with-pagination/store'
import { newPglite } from '../../support/pglite.ts'
import { workerd } from '../../support/workerd.ts'
import { VERSIONS } from '../orm/drizzle-suite.ts'
import { expectLaw } from './law.ts'
import { CHOICES, expectDrizzleLaw, expectKyselyLaw, expectSqlLaw, TICKETS } from './sql.ts'

const RUNS = 25

const server = await workerd(undefined, { d1Databases: ['DB'] })
const pglite = await newPglite()
afterAll(() => Promise.all([server.close(), pglite.close()]))
await server.d1().exec(TICKETS.join('\n'))
await pglite.exec(TICKETS.join(';'))

const statements = []

describe('on D1', () => {
  const { prepare, batch } = server.d1()
  const d1 = { batch, prepare: (sql) => statements.push(sql) && prepare(sql) }
  const on = { engine: 'sqlite', statements }

  test('SQL', () => {
    const run = async (sql, params) =>
      (
        await prepare(sql)
          .bind(...params)
          .all()
      ).results
    return expectSqlLaw({ ...on, run, pageSql: (page, options) => fromD1(d1, page, options) }, RUNS)
  })

  test.each(VERSIONS)('Drizzle %s', async (_, name) =>
    expectDrizzleLaw({ ...on, name, db: (await import(`${name}/d1`)).drizzle(d1) }, RUNS),
  )

  test('Kysely', () =>
    expectKyselyLaw({ ...on, db: new Kysely({ dialect: new D1Dialect({ database: d1 }) }) }, RUNS))
})

describe('where the user picks the rows by equality', () => {
  const d1 = server.d1()
  const fields = Object.keys(CHOICES)
  const rowsOf = async (where) =>
    (await d1.prepare('SELECT * FROM tickets').all()).results.filter((row) =>
      Object.entries(where).every(([field, value]) => row[field] === value),
    )
  function lawOf(readerOf) {
    async function userOf(r) {
      const where = Object.fromEntries(
        r.list(r.int(3), () => r.pick(fields)).map((field) => [field, r.pick([...CHOICES[field], 4])]),
      )
      const rows = await rowsOf(where)
      return { label: JSON.stringify(where), rows, read: readerOf(where, rows) }
    }
    const readAll = async (page) => readerOf({}, await rowsOf({}))(page)
    return expectLaw({ userOf, readAll, choices: CHOICES, sortable: fields, runs: RUNS })
  }

  test('an array', () => lawOf((_, rows) => (page) => fromArray(rows, page)))

  test('a store with a cap', () =>
    lawOf((_, rows) => (page) => {
      const ask = (query) => fromArray(rows, { ...page, cursor: undefined, suffix: undefined, ...query })
      const find = ({ where, orderBy, offset, limit }) =>
        ask({ filter: where, sort: orderBy, offset, limit: Math.min(limit, 5) }).items
      return fromStore(page, { key: 'id', logic: true, find, count: () => ask({}).total })
    }))

  test('a counted table', async () => {
    const counted = countedTable({
      table: 'tickets',
      key: 'id',
      indexes: [{}, { where: ['team'], orderBy: ['score'] }],
    })
    await d1.exec('CREATE INDEX by_team ON tickets (team, score)')
    await counted.install(d1)
    await lawOf((where) => (page) => fromD1(d1, page, counted.query({ where })))
  })
})

describe('on PostgreSQL', () => {
  const query = pglite.query.bind(pglite)
  pglite.query = (sql, ...rest) => statements.push(sql) && query(sql, ...rest)
  const on = { engine: 'postgres', statements }

  test('SQL', () => {
    const run = async (sql, params) => (await pglite.query(sql, params)).rows
    const pageSql = (page, options) => fromSql(run, page, { ...options, engine: 'postgres' })
    return expectSqlLaw({ ...on, run, pageSql }, RUNS)
  })

  test.each(VERSIONS)('Drizzle %s', async (_, name) =>
    expectDrizzleLaw({ ...on, name, db: (await import(`${name}/pglite`)).drizzle({ client: pglite }) }, RUNS),
  )

  test('Kysely', () =>
    expectKyselyLaw({ ...on, db: new Kysely({ dialect: new PGliteDialect({ pglite }) }) }, RUNS))
})
