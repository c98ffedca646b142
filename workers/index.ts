import { PaginationError, withPagination } from 'with-pagination'
import { fromD1, fromKV } from 'with-pagination/cloudflare'

interface Env {
  DB: D1Database
  CAPITALS: KVNamespace
}

const cities = withPagination(
  (request, page, env: Env) => {
    const query = new URL(request.url).searchParams
    if ([...query.keys()].some((name) => name.toLowerCase() === '$filter')) {
      throw new PaginationError('unsupported_filter', '$filter is not supported. Use ?country=NO.')
    }
    const country = query.get('country')?.trim().toUpperCase()
    const sql = `SELECT * FROM cities${country ? ' WHERE country = ?' : ''}`
    return fromD1(env.DB, page, { sql, params: country ? [country] : [], key: 'id' })
  },
  { sortable: ['id', 'name', 'country', 'population'] },
)

const capitals = withPagination((_request, page, env: Env) => fromKV(env.CAPITALS, page, { values: 'json' }))

export default {
  fetch: (request, env) => (new URL(request.url).pathname === '/capitals' ? capitals : cities)(request, env),
} satisfies ExportedHandler<Env>
