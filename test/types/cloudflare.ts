// Compiled against the installed package, with Cloudflare's types.
import { withPagination } from 'with-pagination'
import { same } from './same.js'

interface Env {
  DB: D1Database
}

export const annotated = {
  fetch: withPagination(async (_request, _page, env: Env) => ({
    items: (await env.DB.prepare('').all()).results,
  })),
} satisfies ExportedHandler<Env>

export const inferred = {
  fetch: withPagination((request, _page, env, ctx) => {
    same<typeof env, Env>(true)
    ctx.waitUntil(Promise.resolve(request.cf?.colo.toLowerCase()))
    return { items: [] }
  }),
} satisfies ExportedHandler<Env>

export const mismatched = {
  // @ts-expect-error the handler needs a binding that Env lacks
  fetch: withPagination((_request, _page, _env: { KV: KVNamespace }) => ({ items: [] })),
} satisfies ExportedHandler<Env>
