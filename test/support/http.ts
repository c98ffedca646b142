import { serve } from '@hono/node-server'
import { fromArray, withPagination } from 'with-pagination'

export const upTo = (count, from = 0) => Array.from({ length: count }, (_, index) => from + index)

/** The numbers from `first` to `last`, inclusive like a range. */
export const span = (first, last) => upTo(last - first + 1, first)

export const numbers = (count, options?) => withPagination((_, page) => fromArray(upTo(count), page), options)

export const get = (app, url = '/', headers = {}, init = {}) =>
  app(new Request(url.startsWith('/') ? `http://api.test${url}` : url, { headers, ...init }))

export function linksOf(response) {
  const entries = (response.headers.get('link') ?? '').matchAll(/<([^>]*)>; rel="(\w+)"/g)
  return Object.fromEntries([...entries].map(([, url, rel]) => [rel, url]))
}

/** Follows one kind of link to its end, and returns each page's body. */
export async function walk(app, url, rel = 'next', headers = {}) {
  const pages = []
  for (let next = url; next; ) {
    if (pages.length > 2000) throw new Error(`The links from ${url} do not end`)
    const response = await get(app, next, headers)
    if (!response.ok) throw new Error(`${next} gave ${response.status}: ${await response.text()}`)
    pages.push(await response.json())
    next = linksOf(response)[rel]
  }
  return pages
}

/** Serves a fetch handler, or a Node server, on a free loopback port. */
export async function listen(app) {
  const server = await new Promise((resolve) => {
    const started = app.listen
      ? app.listen(0, '127.0.0.1', () => resolve(started))
      : serve({ fetch: app, hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false }, () =>
          resolve(started),
        )
  })
  // A client that is held up would otherwise reuse a connection just as the server closes it.
  server.keepAliveTimeout = 0
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections())
  return { url: `http://127.0.0.1:${server.address().port}`, close, [Symbol.asyncDispose]: close }
}
