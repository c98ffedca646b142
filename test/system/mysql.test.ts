// The suites that every engine must pass, on MariaDB, or on the server that MYSQL_URL names.
import { Kysely, MysqlDialect } from 'kysely'
import { createPool } from 'mysql2'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { fromFindMany } from 'with-pagination/drizzle'
import { fromSql } from 'with-pagination/sql'
import { expectAgreement, ROWS } from '../filters/agreement.ts'
import { expectDrizzleLaw, expectKyselyLaw, expectSqlLaw, TICKETS } from '../sources/law/sql.ts'
import { expectAsArray, postsOf, requestsOf, tablesOf } from '../sources/lists/posts.ts'
import { drizzleSuite, relationsOf, VERSIONS } from '../sources/orm/drizzle-suite.ts'
import { findManySuite } from '../sources/orm/find-many-suite.ts'
import { kyselySuite } from '../sources/orm/kysely-suite.ts'
import { expectWalks, pageOf, sortOf } from '../sources/orm/walks.ts'
import { expectPositions, NOT_FOUND } from '../sources/positions/suite.ts'
import { behaviourSuite, blobs, integers, quoted, reals, texts } from '../sources/sql/behaviour-suite.ts'
import { storeOn } from '../sources/stores.ts'
import { startMysql, withoutNullsClause } from '../support/mysql.ts'

const server = await startMysql()
const mode = (more) => `sql_mode = concat(@@sql_mode, ',${more}')`
const [query, execute] = [await server.connect(), await server.connect({ method: 'execute' })]
const statements = []
const pool = createPool({ ...server.address, supportBigNumbers: true, timezone: 'Z' })
pool.on('connection', (connection) => {
  connection.query(`SET ${mode('PIPES_AS_CONCAT')}`)
  const send = connection.query
  connection.query = (sql, ...rest) => statements.push(sql.sql ?? sql) && send.call(connection, sql, ...rest)
})
afterAll(() => pool.promise().end().finally(server.close))

const on = (run, options) => (page) => fromSql(run, page, { engine: 'mysql', key: 'id', ...options })
const DRIVERS = [
  ['query', query],
  ['execute', execute],
]

const times = quoted(['2026-01-01 00:00:00.0611', '2026-01-01 00:00:00.061789', '1999-12-31 23:59:59'])
const COLUMNS = {
  text: texts,
  'text COLLATE utf8mb4_bin': texts,
  'text COLLATE utf8mb4_unicode_ci': texts,
  'varchar(9) CHARACTER SET latin1': quoted(['a', 'A', 'a ', 'é', 'ö', 'z', '€']),
  'varchar(9) CHARACTER SET utf16': quoted(['a', 'A', '😀', 'é', '']),
  'char(3)': quoted(['a', 'a ', '', 'b']),
  bigint: integers,
  'bigint unsigned': ['0', '9223372036854775808', '18446744073709551614', '18446744073709551615'],
  double: reals,
  float: ['0.1', '0.6666667', '0.66666675', '16777216', '-3e38'],
  'float(7, 2)': ['0.1', '0.11', '12345.67'],
  'decimal(9, 1)': ['-0.1', '0', '7.5'],
  'decimal(65, 30)': ['1', '1.000000000000000000000000000001', '-99999999999999999999999999999999999'],
  'bit(64)': ['0', '49', '255', '9223372036854775808', '18446744073709551615'],
  "enum('1', '2', 'z', '', 'é', '10', 'a')": quoted(['1', '2', 'z', '', 'é', '10', 'a']),
  "set('z', 'm', 'a')": quoted(['', 'z', 'a', 'z,a', 'm']),
  date: quoted(['2026-01-01', '0044-03-15', '9999-12-31']),
  'datetime(6)': times,
  'timestamp(6) NULL': times,
  'time(6)': quoted(['-838:59:59', '-00:00:00.000001', '00:00', '9:00', '100:00:00.5']),
  year: ['1901', '2026', '0'],
  blob: blobs,
  'binary(16)': blobs,
  ...(server.isMariadb && {
    uuid: quoted(['00000000-0000-1000-8000-00000000ffff', 'ffffffff-0000-1000-8000-000000000001']),
    inet6: quoted(['::1', 'ff::', '9::']),
  }),
}

describe.each(['query', 'execute'])('through %s, with ANSI_QUOTES', async (method) => {
  const run = await server.connect({ method, set: mode('ANSI_QUOTES,NO_BACKSLASH_ESCAPES') })
  const exec = (sql) => query(withoutNullsClause(sql))
  behaviourSuite({ ...storeOn('mysql', run), exec }, COLUMNS, 120)
})

describe('filters agree with fromArray', () => {
  const exactText = `varchar(20) COLLATE ${server.isMariadb ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin'}`
  beforeAll(async () => {
    await query(`CREATE TABLE things (id int PRIMARY KEY, word ${exactText}, other ${exactText}, whole smallint,
      part float, big bigint, flag boolean, at datetime(6))`)
    await query('INSERT INTO things VALUES ?', [ROWS.map(Object.values)])
  })
  const source = { sql: 'SELECT * FROM things WHERE id < ? OR id = 110', params: [100] }

  test.each(DRIVERS)('through %s', (_, run) => expectAgreement(on(run, source), 400))

  test('without backslash escapes, through a connection in Latin-1', async () => {
    const run = await server.connect({ charset: 'latin1', set: mode('NO_BACKSLASH_ESCAPES') })
    await expectAgreement(on(run, source), 400)
  })
})

describe("no request leaves the user's query", () => {
  beforeAll(async () => {
    for (const sql of TICKETS) await query(sql)
  })
  const given = { engine: 'mysql', statements }

  test.each(DRIVERS)('in SQL, through %s', (_, run) => {
    const watched = (sql, params) => statements.push(sql) && run(sql, params)
    return expectSqlLaw({ ...given, run, pageSql: (page, options) => on(watched, options)(page) }, 25)
  })

  test.each(VERSIONS)('in Drizzle %s', async (_, name) => {
    const logger = { logQuery: (sql) => statements.push(sql) }
    const db = (await import(`${name}/mysql2`)).drizzle({
      client: (await server.connect()).connection,
      logger,
    })
    await expectDrizzleLaw({ ...given, name, db }, 25)
  })

  test('in Kysely', () => {
    const db = new Kysely({ dialect: new MysqlDialect({ pool }) })
    return expectKyselyLaw({ ...given, db }, 25)
  })
})

describe('lists and positions', () => {
  const posts = postsOf(30)
  beforeAll(async () => {
    for (const sql of tablesOf(posts))
      await query(sql.replaceAll(' text', ' varchar(99) COLLATE utf8mb4_bin'))
  })
  const linked = (key) => ({
    tags: {
      sql: `SELECT ${key}, name FROM entries WHERE kind = ? AND 'it\\'s ?' <> '' # or ?`,
      params: ['tag'],
    },
    sizes: `SELECT ${key}, size FROM entries;`,
  })
  const unpacked = (list, type) =>
    `SELECT id, value FROM posts, json_table(${list}, '$[*]' COLUMNS (value ${type} PATH '$')) AS entry`
  const SOURCES = {
    'a link table': { related: linked('post_id') },
    'a composite key, with a budget': { key: ['shop', 'n'], related: linked('shop, n'), maxRowsRead: 2000 },
    'a JSON array': {
      related: {
        tags: unpacked('tags', 'text CHARACTER SET utf8mb4 COLLATE utf8mb4_bin'),
        sizes: unpacked('sizes', 'int'),
      },
    },
  }

  describe.each(DRIVERS)('through %s', (_, run) => {
    test.each(Object.keys(SOURCES).map((name, seed) => [name, seed]))('%s', (name, seed) =>
      expectAsArray(on(run, { sql: 'SELECT * FROM posts', ...SOURCES[name] }), posts, requestsOf(seed, 40)),
    )

    test.each([{}, { maxRowsRead: 200 }])('last, at and around, with %j', async (more) => {
      const sql = "SELECT id, title, nullif(n % 4, 0) AS part FROM posts WHERE shop = 'a'"
      const read = on(run, { sql, ...more })
      const all = await run(`${sql} ORDER BY part DESC, title, id`)
      await expectPositions(read, all, { sort: sortOf('-part,title'), limit: 4 }, [0, 7, 14])
      for (const key of ['2', '1abc', 'abc', '1e400'])
        await expect(read(pageOf({ cursor: `at:${key}` }))).rejects.toMatchObject(NOT_FOUND)
    })
  })
})

describe.each(VERSIONS)('Drizzle %s', (_, name) => {
  const connect = async (config) =>
    (await import(`${name}/mysql2`)).drizzle({ client: pool.promise(), mode: 'default', ...config })

  describe('select', async () => drizzleSuite(name, 'mysql', await connect(await relationsOf(name, 'mysql'))))

  test('findMany without relations', async () => {
    const db = await connect(await relationsOf(name, 'mysql'))
    const query = { columns: { title: true, createdAt: true } }
    const all = await db.query.posts.findMany({
      ...query,
      orderBy: (post, { desc }) => [desc(post.views), desc(post.id)],
    })
    expect(all).toHaveLength(30)
    await expectWalks((page) => fromFindMany(db, page, { table: 'posts', query, key: 'id' }), all, {
      sort: sortOf('-views'),
    })
  })

  // Drizzle's own statements for relations do not run on MariaDB.
  describe.skipIf(server.isMariadb)('findMany', async () => {
    const { drizzle } = await import(`${name}/mysql2`)
    await findManySuite(name, 'mysql', (config) =>
      drizzle({ client: pool.promise(), mode: 'default', ...config }),
    )
  })
})

describe('Kysely', () => kyselySuite('mysql', new Kysely({ dialect: new MysqlDialect({ pool }) })))
