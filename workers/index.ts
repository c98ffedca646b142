import { PaginationError, withPagination } from 'with-pagination'

interface Env {
  DB: D1Database
}

export default {
  fetch: withPagination(
    async (request, page, env: Env) => {
      const query = new URL(request.url).searchParams
      if ([...query.keys()].some((name) => name.toLowerCase() === '$filter'))
        throw new PaginationError('unsupported_filter', '$filter is not supported. Use ?country=NO.')
      const order = [...page.sort.map(({ field, direction }) => `${field} ${direction}`), 'id'].join()
      const country = query.get('country')?.trim().toUpperCase()
      const from = country ? 'FROM cities WHERE country = ?' : 'FROM cities'
      const params = country ? [country] : []
      const [rows, count] = await env.DB.batch<{ total: number }>([
        env.DB.prepare(`SELECT * ${from} ORDER BY ${order} LIMIT ? OFFSET ?`).bind(
          ...params,
          page.limit,
          page.offset,
        ),
        env.DB.prepare(`SELECT count(*) AS total ${from}`).bind(...params),
      ])
      return { items: rows?.results ?? [], total: count?.results[0]?.total }
    },
    { sortable: ['id', 'name', 'country', 'population'] },
  ),
} satisfies ExportedHandler<Env>
