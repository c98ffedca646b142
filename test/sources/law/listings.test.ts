// The law for the listings: a walk gives the keys that the store itself lists under the prefix, and no cursor
// leads outside it.
import { afterAll, expect, test, vi } from 'vitest'
import { fromKV, fromR2 } from 'with-pagination/cloudflare'
import { fromDenoKv } from 'with-pagination/deno'
import { fromUtf8, openCursor, sealCursor, utf8 } from '../../../src/sources/cursor.ts'
import { importExample } from '../../support/docs.ts'
import { get, linksOf, walk } from '../../support/http.ts'
import { start } from '../../support/process.ts'
import { random } from '../../support/random.ts'
import { workerd } from '../../support/workerd.ts'
import { pageOf } from '../counted/stores.ts'

const PARTS = ['a', 'A', 'ab', '/', '%', '_', 'é', '😀']
const r = random(4)
const KEYS = r.list(70, () => r.list(2 + r.int(2), () => r.pick(PARTS)))

// Each program serves `/?…` under the prefix in X-Prefix, and `/own` from the store's own listing.
const WORKER = `
  import { withPagination } from 'with-pagination'
  import { fromKV, fromR2 } from 'with-pagination/cloudflare'
  export default {
    async fetch(request, env) {
      const [name, parts] = JSON.parse(decodeURIComponent(request.headers.get('x-prefix')))
      const prefix = parts.join('')
      if (request.method === 'PUT') for (const key of await request.json()) await env[name].put(key.join(''), '')
      const { keys, objects } = await env[name].list({ prefix })
      if (request.url.endsWith('/own')) return Response.json((keys ?? objects).map((one) => one.name ?? one.key))
      return withPagination((_, page) => (name === 'KV' ? fromKV : fromR2)(env[name], page, { prefix }))(request)
    },
  }`
const DENO = `
  import { withPagination } from './dist/index.js'
  import { fromDenoKv } from './dist/deno.js'
  const kv = await Deno.openKv(':memory:')
  Deno.serve({ hostname: '127.0.0.1', port: 0 }, async (request) => {
    const [, prefix] = JSON.parse(decodeURIComponent(request.headers.get('x-prefix')))
    if (request.method === 'PUT') for (const key of await request.json()) await kv.set(key, '')
    if (request.url.endsWith('/own')) return Response.json((await Array.fromAsync(kv.list({ prefix }))).map(({ key }) => key))
    return withPagination((_, page) => fromDenoKv(kv, page, { prefix }))(request)
  })`

const worker = await workerd({ contents: WORKER }, { kvNamespaces: ['KV'], r2Buckets: ['R2'] })
const deno = await start('deno', ['eval', '--no-lock', '--unstable-kv', DENO])
afterAll(() => Promise.all([worker.close(), deno.close()]))

const scopeOf = (name, parts) =>
  name === 'Deno'
    ? `deno:${JSON.stringify(parts.map((part) => ['string', part]))}`
    : `${name.toLowerCase()}:${parts.join('')}`

test.each(['KV', 'R2', 'Deno'])('no request leaves a random prefix of %s', async (name) => {
  const { url } = name === 'Deno' ? deno : worker
  const under = (parts) => ({ 'x-prefix': encodeURIComponent(JSON.stringify([name, parts])) })
  await fetch(`${url}/own`, { method: 'PUT', headers: under([]), body: JSON.stringify(KEYS) })
  let served = 0
  for (let run = 0; run < 20; run++) {
    const parts = r.list(r.pick([0, 1, 1, 1, 2]), () => r.pick(PARTS))
    const own = await (await get(fetch, `${url}/own`, under(parts))).json()
    const pages = await walk(fetch, `${url}/?limit=${1 + (own.length >> 2)}`, 'next', under(parts))
    const total = (await get(fetch, `${url}/?limit=0`, under(parts))).headers.get('x-total-count')
    expect([pages.flat().map(({ key }) => key), total], `${parts}`).toEqual([own, `${own.length}`])

    // A cursor is not secret, so a client can move the store's own token from one prefix to another.
    const { next } = linksOf(await get(fetch, `${url}/?limit=${1 + r.int(40)}`, under([])))
    const token = fromUtf8(openCursor(scopeOf(name, []), new URL(next).searchParams.get('cursor')))
    const moved = await get(
      fetch,
      `${url}/?cursor=${sealCursor(scopeOf(name, parts), utf8(token))}`,
      under(parts),
    )
    if (moved.status === 400) continue
    const keys = (await moved.json()).map(({ key }) => key)
    expect(own, `${parts}`).toEqual(expect.arrayContaining(keys))
    served++
  }
  expect(served).toBeGreaterThan(0)
})

test('a prefix that is undefined is warned of once, and one that is left out or null is not', async () => {
  using warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const kv = await worker.miniflare.getKVNamespace('KV')
  await fromKV(kv, pageOf({}))
  await expect(fromKV(kv, pageOf({}), { prefix: null })).rejects.toThrow('prefix must be a string')
  expect(warn).not.toHaveBeenCalled()
  await fromKV(kv, pageOf({}), { prefix: undefined })
  await fromR2(await worker.miniflare.getR2Bucket('R2'), pageOf({}), { prefix: undefined })
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/prefix is undefined, so every key is listed/)]])
  await expect(fromDenoKv({ list() {} }, pageOf({}), { prefix: ['users', undefined] })).rejects.toThrow(
    'key parts',
  )
})

test("the docs' prefix for a tenant lists no other tenant's objects", async () => {
  const { photosOf } = await importExample('docs/recipes/other-stores.md', 'const photosOf')
  const BUCKET = await worker.miniflare.getR2Bucket('R2')
  for (const tenant of ['acme', 'acme2', 'acme/eu'])
    await BUCKET.put(`photos/${encodeURIComponent(tenant)}/1`, '')
  const keysOf = async (tenant) =>
    (await walk((request) => photosOf(tenant)(request, { BUCKET }), '/')).flat().map(({ key }) => key)
  expect(await Promise.all(['acme', '', undefined].map(keysOf))).toEqual([['photos/acme/1'], [], []])
})
