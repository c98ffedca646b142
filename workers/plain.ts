import { withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'

export default {
  fetch: withPagination(
    (_request, page, env: { DB: D1Database }) =>
      fromD1(env.DB, page, { sql: 'SELECT id, name FROM cities', key: 'id', maxCount: 1000 }),
    { maxOffset: 1000, allowParams: [] },
  ),
}
