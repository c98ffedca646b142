import { chmodSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { items } from 'with-pagination/client'
import { get, listen, numbers, span, upTo } from '../support/http.ts'
import { freePort, scratch, start } from '../support/process.ts'

const cached = (options) =>
  withPagination(
    (_, page) => ({ ...fromArray(upTo(25), page), headers: { 'cache-control': 'public, max-age=600' } }),
    { defaultLimit: 4, ...options },
  )
const routes = {
  '/public': cached({ etag: true }),
  '/long-vary': cached({ cors: { origin: 'https://app.test' } }),
  '/default': numbers(25),
}
const origin = await listen((request) => routes[new URL(request.url).pathname](request))

const folder = scratch()
const port = await freePort()
// Started as root, nginx runs its workers as another user.
chmodSync(folder.path, 0o755)
writeFileSync(
  join(folder.path, 'nginx.conf'),
  `daemon off; pid nginx.pid; error_log stderr notice; events {}
  http {
    access_log off;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
    proxy_cache_path cache keys_zone=pages:1m;
    server {
      listen 127.0.0.1:${port};
      location / {
        proxy_pass ${origin.url};
        proxy_set_header Host $http_host;
        proxy_cache pages;
        proxy_cache_valid any 10m;
        add_header X-Cache $upstream_cache_status always;
      }
    }
  }`,
)
const nginx = await start(
  'nginx',
  ['-p', folder.path, '-c', 'nginx.conf', '-e', 'stderr'],
  { PATH: `${process.env.PATH}:/usr/sbin` },
  /(start worker process) /,
)
const url = `http://127.0.0.1:${port}`

afterAll(async () => {
  await Promise.all([nginx.close(), origin.close()])
  folder.remove()
})

test('cold or warm, every body is the page that its headers claim', async () => {
  // nginx keeps Range from the origin, so those requests get the first page, and are told so.
  const asks = [
    ['', {}, 0],
    ['', { range: 'items=8-11' }, 0],
    ['', { range: 'items=-4' }, 0],
    ['', { 'x-pageno': '2' }, 4],
    ['', { 'x-pageno': '3' }, 8],
    ['?offset=12', {}, 12],
    ['?offset=12', { range: 'items=0-3' }, 12],
  ]
  for (const state of ['MISS', 'HIT']) {
    for (const [query, headers, first] of asks) {
      const response = await get(fetch, `${url}/public${query}`, headers)
      expect([
        response.status,
        response.headers.get('x-cache'),
        response.headers.get('content-range'),
        await response.json(),
      ]).toEqual([200, state, `items ${first}-${first + 3}/25`, span(first, first + 3)])
    }
  }
  const odata = await get(fetch, `${url}/public`, { 'odata-version': '4.0' })
  expect((await odata.json()).value).toEqual(upTo(4))
})

test.each([
  [{}, 0],
  [{ range: 'items=6-10' }, 6],
  [{ range: 'items=-7' }, 18],
])('with %j, the client gets every item, twice over', async (headers, first) => {
  for (const _ of upTo(2))
    expect(await Array.fromAsync(items(`${url}/public?walk`, { headers }))).toEqual(span(first, 24))
})

// nginx also stores nothing whose Vary is longer than 128 characters.
test.each(['/default', '/default?limit=x', '/long-vary'])('%s is not stored', async (path) => {
  for (const _ of upTo(2)) expect((await fetch(url + path)).headers.get('x-cache')).toBe('MISS')
})
