// How long checkEndpoint takes on 1,000 rows with ten fields, each of them sortable and filtered.
import assert from 'node:assert'
import { DatabaseSync } from 'node:sqlite'
import { PGlite } from '@electric-sql/pglite'
import { fromArray } from 'with-pagination'
import { fromSql } from 'with-pagination/sql'
import { checkEndpoint } from 'with-pagination/testing'
import { workerd } from '../support/workerd.ts'
import { insertOf, OPTIONS, productsOf, SQLITE_TABLE } from '../testing/products.ts'
import { median, milliseconds, report } from './measure.ts'

export async function check(): Promise<void> {
  const rows = productsOf(1000)
  const source = { sql: 'SELECT * FROM products', key: 'id' }
  using sqlite = new DatabaseSync(':memory:')
  sqlite.exec(`${SQLITE_TABLE}; ${insertOf(rows)}`)
  await using pglite = await PGlite.create()
  await pglite.exec(`CREATE TABLE products (id int PRIMARY KEY, shop int, name text, code text, kind text, price float,
    stock int, fragile int, made timestamptz, note text); ${insertOf(rows)};
    ALTER TABLE products ALTER fragile TYPE boolean USING fragile = 1`)
  const stores = { d1Databases: ['DB'], kvNamespaces: ['KV'], r2Buckets: ['R2'] }
  await using server = await workerd('test/testing/worker.ts', stores)
  const inWorkerd = async (path) => (await fetch(`${server.directUrl}/${path}`)).json()
  await inWorkerd('load/1000')

  let requests = 0
  const through = (handler) => () => checkEndpoint('/', (page) => handler(page, requests++), OPTIONS)
  const runs = {
    'an array': through((page) => fromArray(rows, page)),
    'node:sqlite': through((page) => fromSql((sql, all) => sqlite.prepare(sql).all(...all), page, source)),
    PGlite: through((page) =>
      fromSql(async (sql, all) => (await pglite.query(sql, all)).rows, page, {
        ...source,
        engine: 'postgres',
      }),
    ),
    'D1, inside workerd': () => inWorkerd('d1'),
  }
  const figures = []
  for (const [name, run] of Object.entries(runs)) {
    const times = []
    for (let round = 0; round < 3; round++) {
      requests = 0
      times.push(await milliseconds(async () => assert.deepEqual((await run()).problems, [])))
    }
    figures.push({ source: name, requests: requests || '', seconds: (median(times) / 1000).toFixed(1) })
  }
  report('checkEndpoint on 1,000 rows with ten fields and no indexes for them', figures)
}
