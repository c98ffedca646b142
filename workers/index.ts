import { withPagination } from 'with-pagination'

interface Env {
  DB: D1Database
}

export default {
  fetch: withPagination(async (request, page, env: Env) => {
    const country = new URL(request.url).searchParams.get('country')?.trim().toUpperCase()
    const from = country ? 'FROM cities WHERE country = ?' : 'FROM cities'
    const params = country ? [country] : []
    const [rows, count] = await env.DB.batch<{ total: number }>([
      env.DB.prepare(`SELECT * ${from} ORDER BY id LIMIT ? OFFSET ?`).bind(
        ...params,
        page.limit,
        page.offset,
      ),
      env.DB.prepare(`SELECT count(*) AS total ${from}`).bind(...params),
    ])
    return { items: rows?.results ?? [], total: count?.results[0]?.total }
  }),
} satisfies ExportedHandler<Env>
