// What `fields` adds to the time that the compiler takes for 50 endpoints, against `sortable` and `filters`.
import { mkdirSync, writeFileSync } from 'node:fs'
import { typeCheck } from '../support/consumer.ts'
import { upTo } from '../support/http.ts'
import { interleave, median, milliseconds, report } from './measure.ts'

const FOLDER = 'test/.cache/types'
const HEAD = `
  import type { DrizzleD1Database } from 'drizzle-orm/d1'
  import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
  import { Hono } from 'hono'
  import { hc } from 'hono/client'
  import { fromDrizzle } from 'with-pagination/drizzle'
  import { fields, filters } from 'with-pagination/filters'
  import { paginated } from 'with-pagination/hono'
  declare const db: DrizzleD1Database`

const OPTIONS = {
  'sortable and filters': (types) =>
    `{ sortable: ${JSON.stringify(Object.keys(types))}, filters: filters(${JSON.stringify(types)}), allowParams: [] }`,
  fields: (types) => `fields(${JSON.stringify(types)})`,
}

/** A table of ten columns, a route for it, and a call by the RPC client. No two have the same names. */
function endpoint(at, optionsOf) {
  const types = Object.fromEntries(upTo(10).map((n) => [`f${at}_${n}`, n % 2 ? 'string' : 'number']))
  const columns = Object.entries(types).map(
    ([name, type]) => `${name}: ${type === 'string' ? 'text' : 'integer'}()`,
  )
  return `
    const table${at} = sqliteTable('t', { ${columns} })
    const app${at} = new Hono().get('/list', paginated((c, page) =>
      fromDrizzle(db, page, { query: db.select().from(table${at}), key: 'f${at}_0' }), ${optionsOf(types)}))
    hc<typeof app${at}>('/').list.$get({ query: { sort: 'f${at}_1', 'f${at}_2[gte]': 5 } })`
}

export async function types(): Promise<void> {
  mkdirSync(FOLDER, { recursive: true })
  const options = {
    lib: ['es2023', 'dom'],
    types: [],
    skipLibCheck: true,
    module: 'preserve',
    files: ['app.ts'],
  }
  const times = await interleave(Object.keys(OPTIONS), 5, (name) => {
    writeFileSync(
      `${FOLDER}/app.ts`,
      HEAD +
        upTo(50)
          .map((at) => endpoint(at, OPTIONS[name]))
          .join(''),
    )
    return milliseconds(() => typeCheck(FOLDER, options))
  })
  report(
    'The time of tsc for 50 Hono and Drizzle endpoints of ten fields, each with a call by the RPC client',
    Object.entries(times).map(([name, all]) => ({ options: name, ms: Math.round(median(all)) })),
  )
}
