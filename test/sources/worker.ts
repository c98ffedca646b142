// Runs the sources inside workerd, on its real bindings. A test says what to do in the X-Job header.
import { DurableObject } from 'cloudflare:workers'
import { withPagination } from 'with-pagination'
import { fromD1, fromKV, fromR2 } from 'with-pagination/cloudflare'
import { fromSql } from 'with-pagination/sql'

const jobOf = (request) => JSON.parse(decodeURIComponent(request.headers.get('x-job')))

/** Pages a request, and reports the cost in X-Meter and an exception as a 500. */
async function paged(request, { options, source }, read) {
  const meter = { rows: 0, trips: 0, counts: 0, lists: 0, gets: 0 }
  const count = typeof source?.count === 'number' ? () => source.count : source?.count
  const app = withPagination(
    (_, page) => read(page, count === undefined ? source : { ...source, count }, meter),
    options,
  )
  const response = await app(request).catch((error) => new Response(`${error}`, { status: 500 }))
  response.headers.set('x-meter', JSON.stringify(meter))
  return response
}

const meteredD1 = (db, meter) => ({
  prepare(sql) {
    if (sql.includes('count(*)')) meter.counts++
    return db.prepare(sql)
  },
  async batch(statements) {
    const results = await db.batch(statements)
    meter.trips++
    for (const { meta } of results) meter.rows += meta.rows_read
    return results
  },
})

/** With `faults`, each listing comes at most that long in turn; 0 is an empty one, as after deletions. */
const meteredStore = (store, meter, faults) => ({
  async list(options) {
    const most = faults?.[meter.lists % faults.length] ?? Infinity
    meter.lists++
    if (most === 0 && options.cursor) {
      return { keys: [], objects: [], list_complete: false, truncated: true, cursor: options.cursor }
    }
    return store.list({ ...options, limit: Math.min(options.limit, most || 1) })
  },
  get(...args) {
    meter.gets++
    return store.get(...args)
  },
})

export class Table extends DurableObject {
  fetch(request) {
    const job = jobOf(request)
    const run = (sql, params = []) => this.ctx.storage.sql.exec(sql, ...params).toArray()
    if (job.exec) return request.text().then((sql) => Response.json(run(sql)))
    return paged(request, job, (page, source) => fromSql(run, page, source))
  }
}

export default {
  async fetch(request, env) {
    const job = jobOf(request)
    const { store, faults } = job
    if (store === 'object') return env.TABLE.getByName('one').fetch(request)
    if (job.exec) return Response.json((await env.DB.prepare(await request.text()).all()).results)
    if (job.put) {
      for (const [key, value, metadata, repeat = 1] of await request.json()) {
        await env[store].put(key, value.repeat(repeat), metadata ? { metadata } : {})
      }
      return Response.json(null)
    }
    return paged(request, job, (page, source, meter) => {
      if (store === 'KV') return fromKV(meteredStore(env.KV, meter, faults), page, source)
      if (store === 'R2') return fromR2(meteredStore(env.R2, meter, faults), page, source)
      return fromD1(meteredD1(store === 'session' ? env.DB.withSession() : env.DB, meter), page, source)
    })
  },
}
