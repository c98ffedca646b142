import { withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'

export default {
  fetch: withPagination(
    (_request, page, env: { DB: D1Database }) =>
      fromD1(env.DB, page, { sql: 'SELECT id, name FROM cities', key: 'id', maxRowsRead: 2000 }),
    { allowParams: [] },
  ),
}
