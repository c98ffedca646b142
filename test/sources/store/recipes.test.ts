// The docs' recipes for other stores and for use without HTTP.
import { InfiniteQueryObserver, QueryClient } from '@tanstack/react-query'
import { createTRPCClient, httpLink } from '@trpc/client'
import { fetchRequestHandler } from '@trpc/server/adapters/fetch'
import { afterAll, expect, test } from 'vitest'
import { sealCursor, utf8 } from '../../../src/sources/cursor.ts'
import { examplePath, importExample } from '../../support/docs.ts'
import { get, listen, span, walk } from '../../support/http.ts'
import { start } from '../../support/process.ts'
import { workerd } from '../../support/workerd.ts'

const numbers = (count) =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`
const path = JSON.stringify(examplePath('docs/recipes/frameworks.md', 'function exportCities'))
const contents = `import { exportCities } from ${path}; export default { fetch: (_, { DB }) => exportCities(DB) }`
const server = await workerd({ contents }, { d1Databases: ['DB'] })
afterAll(server.close)
const DB = await server.miniflare.getD1Database('DB')
await DB.exec(`CREATE TABLE cities (id INTEGER PRIMARY KEY, name); ${numbers(2500)} INSERT INTO cities SELECT i, 'c' || i FROM n
  REPLACE INTO cities VALUES (1, '=1+1'), (2, 'a,"b"'), (3, NULL), (4, ' @x'), (5, -5)
  CREATE TABLE authors (id INTEGER PRIMARY KEY, name); INSERT INTO authors VALUES (1, 'Ann')
  CREATE TABLE posts (id INTEGER PRIMARY KEY, title, authorId); ${numbers(30)} INSERT INTO posts SELECT i, 't' || nullif(i % 4, 0), i % 2 FROM n`)

test("the docs' findMany, with a sort by a relation", async () => {
  const { withAuthors } = await importExample('docs/recipes/orms.md', 'const withAuthors')
  const pages = await walk((request) => withAuthors(request, { DB }), '/?sort=-author.name&id[lt]=6&limit=2')
  expect(pages.flat().map(({ id, author }) => `${id} ${author?.name}`)).toEqual([
    '5 Ann',
    '3 Ann',
    '1 Ann',
    '4 undefined',
    '2 undefined',
  ])
})

test('a tRPC procedure, with an infinite query', async () => {
  const { router } = await importExample('docs/recipes/frameworks.md', 'initTRPC')
  await using api = await listen((req) =>
    fetchRequestHandler({ endpoint: '', req, router, createContext: () => ({ DB }) }),
  )
  const trpc = createTRPCClient({ links: [httpLink({ url: api.url })] })
  const observer = new InfiniteQueryObserver(new QueryClient(), {
    queryKey: ['cities'],
    initialPageParam: null,
    queryFn: ({ pageParam }) => trpc.cities.query({ cursor: pageParam, limit: 20 }),
    getNextPageParam: (page) => page.next,
  })
  for (const _ of span(1, 3)) await observer.fetchNextPage()
  expect(observer.getCurrentResult().data.pages.flatMap(({ items }) => items.map(({ id }) => id))).toEqual(
    span(1, 60),
  )
  await expect(trpc.cities.query({ cursor: 'x', limit: 1 })).rejects.toMatchObject({
    data: { code: 'BAD_REQUEST' },
  })
})

test('a CSV export in workerd has every row, and no formula', async () => {
  const lines = (await (await fetch(server.url)).text()).split('\r\n')
  expect(lines.slice(0, 6)).toEqual(['id,name', `1,"'=1+1"`, '2,"a,""b"""', '3,', `4,"' @x"`, '5,-5'])
  expect(lines.slice(6)).toEqual([...span(6, 2500).map((id) => `${id},"c${id}"`), ''])
})

test('a CSV cell that is not text stays one cell, and no formula', async () => {
  const { cell } = await importExample('docs/recipes/frameworks.md', 'function exportCities')
  const values = [['=1+1', 'b'], { a: '=1' }, new Date(0), true, null, -1n]
  expect(`${values.map(cell)}`).toBe(
    '"[""=1+1"",""b""]","{""a"":""=1""}","1970-01-01T00:00:00.000Z","true",,-1',
  )
})

test('Deno KV, with every type of key part', async () => {
  const program = `
    import { withPagination } from './dist/index.js'
    import { fromDenoKv } from './dist/deno.js'
    const kv = await Deno.openKv(':memory:')
    const parts = [new Uint8Array([0, 255]), '', 'a\\0b', 'é', -(2n ** 70n), 1n, -0.5, 1, Infinity, false, true]
    for (const [at, part] of parts.entries()) await kv.set(['users', part], at)
    for (let at = 0; at < 1200; at++) await kv.set([1n, at], at)
    await kv.set([1, 0], 'other')
    await kv.set(['odd', 1], { map: new Map([[1n, new Set(['a'])]]), list: [/x/i] })
    const under = (prefix, reverse) => withPagination((_, page) => fromDenoKv(kv, page, { prefix, reverse }))
    const apps = { '/users': under(['users']), '/big': under([1n]), '/number': under([1]), '/odd': under(['odd']), '/back': under([1n], true) }
    Deno.serve({ hostname: '127.0.0.1', port: 0 }, (request) => apps[new URL(request.url).pathname](request))`
  await using deno = await start('deno', ['eval', '--no-lock', '--unstable-kv', program])
  const values = async (path) =>
    (await walk(fetch, deno.url + path)).map((items) => items.map(({ value }) => value))
  expect(await values('/users?limit=1')).toEqual(span(0, 10).map((at) => [at]))
  expect((await values('/big?limit=600')).flat()).toEqual(span(0, 1199))
  expect((await values('/back?offset=3&limit=550')).flat()).toEqual(span(0, 1196).reverse())
  const tail = await get(fetch, `${deno.url}/big`, { range: 'items=-1' })
  expect([tail.headers.get('content-range'), await tail.json()]).toEqual([
    'items 1199-1199/1200',
    [{ key: ['1', 1199], value: 1199 }],
  ])
  const [, cursor] = /(\?cursor=[^>]*)/.exec((await fetch(`${deno.url}/big`)).headers.get('link'))
  const forged = sealCursor('deno:[["bigint","1"]]', utf8('!'))
  expect(await values('/odd')).toEqual([[{ map: [['1', ['a']]], list: ['/x/i'] }]])
  const long = sealCursor('deno:[["bigint","1"]]', utf8('A'.repeat(2900)))
  for (const path of [`/number${cursor}`, `/back${cursor}`, `/big?cursor=${long}`, `/big?cursor=${forged}`])
    expect((await fetch(deno.url + path)).status).toBe(400)
})
