import type { Context } from 'hono'
import type { PaginationOptions } from '../core/options.ts'
import { DEFAULT_CACHE_CONTROL } from '../core/response/write.ts'
import { toSettings } from '../core/settings.ts'
import { conventions } from '../dialects/defaults.ts'
import { mergeHeaders } from '../http/headers.ts'

/**
 * The headers that a route with these options reads and writes, for Hono's `cache`, `cors` and `etag`. `cache` needs
 * `vary: request` and a public `Cache-Control`, and stores no 206. Hono 4.7 ignores `vary`, and so can serve the
 * wrong page.
 *
 * @example
 * const { request } = paginationHeaders()
 * new Hono().use(cors({ origin: 'https://example.com', allowHeaders: [...request, 'Authorization'] }))
 */
export function paginationHeaders<Item, Rest extends unknown[]>(
  options: PaginationOptions<Item, Rest> = {},
): { request: string[]; response: string[] } {
  const { vary, expose } = toSettings(options as PaginationOptions, conventions)
  return { request: vary ? vary.split(', ') : [], response: expose.split(', ') }
}

/** Before 4.8, what `c.header()` sets is not on `c.res`, and shows only on a new response. */
function contextHeaders(c: Context): Headers {
  const cookies = c.res.headers.getSetCookie()
  const headers = new Headers(c.newResponse(null).headers)
  const all = new Set([...cookies, ...headers.getSetCookie()])
  headers.delete('set-cookie')
  for (const cookie of all) headers.append('set-cookie', cookie)
  return headers
}

/** Hono would drop what `c.header()` set, or let it replace our lists, so the two are merged here. */
export function withContextHeaders(c: Context, { body, status, headers }: Response): Response {
  const earlier = contextHeaders(c)
  if (earlier.has('cache-control') && headers.get('cache-control') === DEFAULT_CACHE_CONTROL) {
    headers.delete('cache-control')
  }
  // Otherwise the setter copies the earlier headers over the merged ones.
  c.res = undefined
  c.res = new Response(body, { status, headers: mergeHeaders(earlier, headers) })
  return c.res
}
