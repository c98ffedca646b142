import { withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { fields } from 'with-pagination/filters'

export default {
  fetch: withPagination(
    (_request, page, env: { DB: D1Database }) =>
      fromD1(env.DB, page, {
        sql: 'SELECT id, name FROM cities',
        key: 'id',
        maxRowsRead: 2000, // What one request may cost.
        indexes: [{ orderBy: ['name'] }], // The table has an index on name.
      }),
    fields({ id: 'number', name: 'string' }), // What clients may sort and filter by.
  ),
}
