// Runs checkEndpoint inside workerd, on each of Cloudflare's stores.
import { fromD1, fromKV, fromR2 } from 'with-pagination/cloudflare'
import { countedTable } from 'with-pagination/sql'
import { checkEndpoint } from 'with-pagination/testing'
import { insertOf, OPTIONS, productsOf, SQLITE_TABLE } from './products.ts'

const source = { sql: 'SELECT * FROM products', key: 'id' }
const indexes = [{ orderBy: ['name'] }, { where: ['kind'], orderBy: ['name'] }]
const counted = countedTable({ table: 'products', key: 'id', indexes: [{}, ...indexes] })

const HANDLERS = {
  d1: ({ DB }, page) => fromD1(DB, page, source),
  budget: ({ DB }, page) => fromD1(DB, page, { ...source, indexes, maxRowsRead: 50 }),
  indexes: ({ DB }, page) => fromD1(DB, page, { ...source, indexes }),
  counted: ({ DB }, page) => fromD1(DB, page, counted.query()),
  kv: ({ KV }, page) => fromKV(KV, page, { values: 'json' }),
  r2: ({ R2 }, page) => fromR2(R2, page),
  misspelt: ({ DB }, page) => fromD1(DB, page, { ...source, sql: 'SELECT id FROM products' }),
}

async function load({ DB, KV, R2 }, count) {
  const rows = productsOf(count)
  const statements = [
    SQLITE_TABLE,
    'CREATE INDEX by_name ON products (name)',
    'CREATE INDEX by_kind ON products (kind, name)',
    ...Array.from({ length: Math.ceil(count / 200) }, (_, at) =>
      insertOf(rows.slice(at * 200, at * 200 + 200)),
    ),
  ]
  await DB.batch(statements.map((sql) => DB.prepare(sql)))
  await counted.install(DB)
  for (const row of rows.slice(0, 40)) {
    await KV.put(row.code, JSON.stringify(row))
    await R2.put(row.code, row.name)
  }
}

export default {
  async fetch(request, env) {
    const [, name, count] = new URL(request.url).pathname.split('/')
    if (name === 'load') return Response.json(await load(env, Number(count)).then(() => true))
    const options = /kv|r2/.test(name) ? {} : OPTIONS
    return Response.json(await checkEndpoint('/products', (page) => HANDLERS[name](env, page), options))
  },
}
