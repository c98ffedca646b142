// Under a budget, every SQL source gives the database's own rows. The system tests try every schema.
import { Kysely, PGliteDialect } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { afterAll, describe, expect, test } from 'vitest'
import { fromD1 } from 'with-pagination/cloudflare'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fromKysely } from 'with-pagination/kysely'
import { countedTable } from 'with-pagination/sql'
import { get } from '../../support/http.ts'
import { newPglite } from '../../support/pglite.ts'
import { workerd } from '../../support/workerd.ts'
import { d1Store, pageOf } from '../counted/stores.ts'
import { VERSIONS } from '../orm/drizzle-suite.ts'
import { POSTGRES_QUERIES, postgresStatements, postgresStore } from './postgres.ts'
import { QUERIES, statementsFor } from './schemas.ts'
import { BUDGET, endpointOf, trial } from './trial.ts'

const ROWS = 5000
const server = await workerd(undefined, { d1Databases: ['DB'] })
const pglite = await newPglite()
afterAll(() => Promise.all([server.close(), pglite.close()]))
const d1 = d1Store(server.d1())
await d1.batch(statementsFor(ROWS, 30))
await pglite.exec(postgresStatements(ROWS, Infinity).join(';'))
const postgres = postgresStore(async (sql, params) => (await pglite.query(sql, params)).rows)

async function expectTrial(store, query, count = 12, seed = 3) {
  const { any, trips, ways } = await trial(store, query, { rows: ROWS, count, seed })
  expect(any.share, any.url).toBeLessThanOrEqual(1)
  expect([ways.seek, ways.few, ways.walk]).not.toContain(0)
  return trips
}

async function ormsOn(engine, client) {
  const isSqlite = engine === 'sqlite'
  const db = new Kysely({
    dialect: isSqlite ? new D1Dialect({ database: client }) : new PGliteDialect({ pglite }),
  })
  const own = ({ sql: _sql, params: _params, ...options }, query) => ({ ...options, query })
  const tenants = db.selectFrom('shared').selectAll().where('tenant', '=', 1)
  const orms = [['Kysely', (page, options) => fromKysely(db, page, own(options, tenants))]]
  for (const [version, name] of VERSIONS) {
    const {
      integer,
      text,
      timestamp,
      sqliteTable,
      pgTable = sqliteTable,
    } = await import(`${name}/${isSqlite ? 'sqlite' : 'pg'}-core`)
    const at = isSqlite ? text() : timestamp({ withTimezone: true })
    const shared = pgTable('shared', {
      id: integer(),
      tenant: integer(),
      kind: text(),
      name: text(),
      score: integer(),
      at,
    })
    const db = (await import(`${name}/${isSqlite ? 'd1' : 'pglite'}`)).drizzle(isSqlite ? client : { client })
    const query = db
      .select()
      .from(shared)
      .where((await import(name)).eq(shared.tenant, 1))
    orms.push([`Drizzle ${version}`, (page, options) => fromDrizzle(db, page, own(options, query))])
  }
  return orms
}

describe('on D1', async () => {
  test.each(['a text key', 'a join of three, with a tenant'])('%s', async (name) =>
    expect(await expectTrial(d1, QUERIES[name])).toBeLessThanOrEqual(3),
  )

  // The ORMs keep D1's figures to themselves, so each statement is sent in a batch, which is metered.
  const metered = {
    batch: d1.db.batch,
    prepare: (sql) => ({
      bind(...params) {
        const statement = d1.db.prepare(sql).bind(...params)
        const all = async () => (await d1.db.batch([statement]))[0]
        return { all, raw: () => all().then(() => statement.raw()) }
      },
    }),
  }
  test.each(await ormsOn('sqlite', metered))('%s', (_, page) =>
    expectTrial({ ...d1, page }, QUERIES['a large tenant']),
  )

  test('a counted table, which also reaches any offset, and stays within the budget once its counts are gone', async () => {
    const query = QUERIES['an integer key']
    const counted = countedTable({
      table: 'plain',
      key: 'id',
      indexes: [{}, ...query.options.indexes],
      onFallback() {},
    })
    const page = (page, { maxRowsRead, shortPages }) =>
      fromD1(d1.db, page, counted.query({ maxRowsRead, shortPages }))
    const deep = () => get(endpointOf(page, Number, { maxRowsRead: BUDGET }), '/?kind=a&offset=3000&limit=1')
    await counted.install(d1.db)
    expect(await expectTrial({ ...d1, page }, query)).toBeLessThanOrEqual(3)
    const [{ total }] = await d1.run("SELECT count(*) AS total FROM plain WHERE kind = 'a'")
    expect((await deep()).headers.get('content-range')).toBe(`items 3000-3000/${total}`)
    await d1.batch(['CREATE UNIQUE INDEX extra ON plain (at, id)', 'ANALYZE plain'])
    await expectTrial({ ...d1, page }, query)
    expect(await (await deep()).json()).toMatchObject({ code: 'too_costly' })
  })
})

describe('on PostgreSQL', async () => {
  const query = POSTGRES_QUERIES['a large tenant']
  test('SQL', () => expectTrial(postgres, query, 40))

  test('two texts for one value give its rows once', async () => {
    const filter = [{ field: 'score', op: 'in', value: ['2', '6', '02', '+6'] }]
    const { items, way } = await postgres.page(pageOf({ filter }), { ...query.options, maxRowsRead: BUDGET })
    const expected = await postgres.all(
      'SELECT * FROM shared WHERE tenant = 1 AND score IN (2, 6) ORDER BY id',
    )
    expect([way, items, items.length > 5]).toEqual(['seek', expected, true])
  })

  test.each(await ormsOn('postgres', pglite))('%s', (_, page) => expectTrial({ ...postgres, page }, query))
})
