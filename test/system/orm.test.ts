// The ORMs on a PostgreSQL server, through its usual drivers, in a zone that is not UTC.
import { Kysely, PostgresDialect } from 'kysely'
import pg from 'pg'
import postgres from 'postgres'
import { afterAll, describe } from 'vitest'
import { drizzleSuite, relationsOf, VERSIONS } from '../sources/orm/drizzle-suite.ts'
import { kyselySuite } from '../sources/orm/kysely-suite.ts'
import { startPostgres } from '../support/postgres.ts'

const server = await startPostgres()
const pool = new pg.Pool({ ...server.address, options: '-c TimeZone=Asia/Kolkata' })
const clients = [pool]
afterAll(async () => {
  await Promise.all(clients.map((client) => client.end()))
  await server.close()
})

describe.each(VERSIONS)('Drizzle %s', (_, name) => {
  describe.each(['node-postgres', 'postgres-js'])('with %s', async (driver) => {
    const client = driver === 'node-postgres' ? pool : postgres({ ...server.address, onnotice() {} })
    if (client !== pool) clients.push(client)
    const { drizzle } = await import(`${name}/${driver}`)
    await drizzleSuite(name, 'postgres', drizzle({ client, ...(await relationsOf(name, 'postgres')) }))
  })
})

describe('Kysely', () => kyselySuite('postgres', new Kysely({ dialect: new PostgresDialect({ pool }) })))
