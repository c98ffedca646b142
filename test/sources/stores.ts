import { withPagination } from 'with-pagination'
import { fromSql } from 'with-pagination/sql'
import { newPglite } from '../support/pglite.ts'
import { workerd } from '../support/workerd.ts'

export const meterOf = (response) => JSON.parse(response.headers.get('x-meter'))

/** Starts workerd. `store(name)` then gives `exec(sql)`, `put(entries)` and `app(source, options)`. */
export async function cloudflare() {
  const server = await workerd('test/sources/worker.ts', {
    d1Databases: ['DB'],
    kvNamespaces: ['KV'],
    r2Buckets: ['R2'],
    durableObjects: { TABLE: { className: 'Table', useSQLite: true } },
  })
  const header = (job) => ({ 'x-job': encodeURIComponent(JSON.stringify(job)) })
  async function post(job, body) {
    const response = await fetch(server.directUrl, { method: 'POST', headers: header(job), body })
    if (!response.ok) throw new Error(await response.text())
    return response.json()
  }
  const store = (name) => ({
    exec: (sql) => post({ store: name, exec: true }, sql),
    put: (entries) => post({ store: name, put: true }, JSON.stringify(entries)),
    app: (source, options?, faults?) => (request) => {
      const { pathname, search } = new URL(request.url)
      const headers = {
        ...Object.fromEntries(request.headers),
        ...header({ store: name, source, options, faults }),
      }
      return fetch(server.directUrl + pathname + search, { headers })
    },
  })
  return { store, close: server.close }
}

export function storeOn(engine, run) {
  const app = (source, options?) => (request) =>
    withPagination(
      (_, page) => fromSql(run, page, { engine, ...source }),
      options,
    )(request).catch((error) => new Response(`${error}`, { status: 500 }))
  return { engine, exec: run, app }
}

export async function postgres() {
  const db = await newPglite()
  const statements = []
  async function run(sql, params?) {
    statements.push({ sql, params })
    return (await db.query(sql, params)).rows
  }
  return { db, ...storeOn('postgres', run), statements, close: () => db.close() }
}
