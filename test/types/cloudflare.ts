// Compiled against the installed package, with Cloudflare's types.
import { type Page, withPagination } from 'with-pagination'
import { fromD1, fromKV, fromR2 } from 'with-pagination/cloudflare'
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

export async function sources(page: Page, db: D1Database, kv: KVNamespace, bucket: R2Bucket) {
  const rows = await fromD1<{ id: number }>(db.withSession(), page, { sql: 'SELECT 1 AS id', key: 'id' })
  same<typeof rows.items, readonly { id: number }[]>(true)
  const keys = await fromKV<{ name: string }>(kv, page, { values: 'json' })
  same<(typeof keys.items)[number]['value'], { name: string } | null | undefined>(true)
  const objects = await fromR2(bucket, page)
  same<(typeof objects.items)[number]['uploaded'], Date>(true)
}

export const mismatched = {
  // @ts-expect-error the handler needs a binding that Env lacks
  fetch: withPagination((_request, _page, _env: { KV: KVNamespace }) => ({ items: [] })),
} satisfies ExportedHandler<Env>
