// Transactions on a PostgreSQL server, through plain SQL and the ORMs.
import { Kysely, sql as kyselySql, PostgresDialect } from 'kysely'
import pg from 'pg'
import { afterAll, expect, test } from 'vitest'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fromKysely } from 'with-pagination/kysely'
import { VERSIONS } from '../sources/orm/drizzle-suite.ts'
import { MISTAKES, notesApp, transactionSuite } from '../sources/sql/transactions.ts'
import { get } from '../support/http.ts'
import { startPostgres } from '../support/postgres.ts'

const server = await startPostgres()
const pool = new pg.Pool(server.address)
const connection = await pool.connect()
afterAll(async () => {
  connection.release()
  await pool.end().finally(server.close)
})

transactionSuite(async (sql, params) => (await connection.query(sql, params)).rows)

const AS_TENANT = "SET LOCAL ROLE reader; SET LOCAL app.tenant = '1'"

async function expectUsable(app) {
  for (const [params, code] of MISTAKES)
    expect(await (await get(app, `/?${params}`)).json(), params).toMatchObject({ code })
  expect((await get(app, '/?limit=2')).headers.get('x-total-count')).toBe('10')
}

test.each(VERSIONS)(
  "Drizzle %s refuses a client's mistakes, and its transaction goes on",
  async (_, name) => {
    const { date, inet, pgEnum, pgTable, real, smallint, uuid } = await import(`${name}/pg-core`)
    const mood = pgEnum('mood', ['sad', 'glad'])
    const notes = pgTable('notes', {
      id: uuid(),
      mood: mood(),
      weight: real(),
      rank: smallint(),
      day: date(),
      host: inet(),
    })
    const db = (await import(`${name}/node-postgres`)).drizzle({ client: pool })
    await db.transaction(async (tx) => {
      await tx.execute(AS_TENANT)
      await expectUsable(
        notesApp((page) => fromDrizzle(tx, page, { query: tx.select().from(notes), key: 'id' })),
      )
    })
  },
)

test.each(['the transaction', 'the pool'])(
  'so does Kysely, and it counts inside the transaction if db is %s',
  (given) => {
    const db = new Kysely({ dialect: new PostgresDialect({ pool }) })
    return db.transaction().execute(async (trx) => {
      await kyselySql.raw(AS_TENANT).execute(trx)
      const query = trx.selectFrom('notes').selectAll()
      await expectUsable(
        notesApp((page) => fromKysely(given === 'the pool' ? db : trx, page, { query, key: 'id' })),
      )
    })
  },
)
