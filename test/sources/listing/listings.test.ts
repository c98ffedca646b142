import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { get, linksOf, upTo, walk } from '../../support/http.ts'
import { cloudflare, meterOf } from '../stores.ts'

const { store, close } = await cloudflare()
afterAll(close)

const keys = upTo(1001).map((n) => `a:${`${n}`.padStart(4, '0')}`)
const odd = ['b: x ', 'b:,;<>', 'b:é', 'b:😀']
const keysOf = (pages) => pages.flat().map((item) => item.key)

describe.each(['KV', 'R2'])('%s', (name) => {
  const { put, app } = store(name)
  const all = app({ prefix: 'a:' })
  beforeAll(() => put([...keys, ...odd].map((key) => [key, JSON.stringify({ key })])))

  test.each([1000, 143])('pages of %i give all 1,001 keys, and no empty last page', async (limit) => {
    const pages = await walk(all, `/?limit=${limit}`)
    expect(keysOf(pages)).toEqual(keys)
    expect(pages).toHaveLength(Math.ceil(1001 / limit))
  })

  test('any key can end a page', async () => {
    expect(keysOf(await walk(app({ prefix: 'b:' }), '/?limit=1'))).toEqual(odd)
  })

  test('short and empty listings are filled up', async () => {
    const pages = await walk(app({ prefix: 'a:' }, {}, [30, 0, 0, 7]), '/?limit=100')
    expect(keysOf(pages)).toEqual(keys)
    expect(pages.map((page) => page.length)).toEqual([...Array(10).fill(100), 1])
  })

  test('a page stops at 20 calls, and its link loses nothing', async () => {
    const slow = app({ prefix: 'a:' }, {}, [1, 0])
    const response = await get(slow, '/?limit=100')
    expect([meterOf(response).lists, (await response.json()).length]).toEqual([20, 10])
    expect(keysOf(await walk(all, linksOf(response).next))).toEqual(keys.slice(10))
    expect((await (await get(slow, '/?offset=500')).json()).detail).toMatch(/Follow the next links/)
  })

  test.each([
    ['items=990-994', 206, 'items 990-994/*', keys.slice(990, 995)],
    ['items=998-1100', 206, 'items 998-1000/1001', keys.slice(998)],
    ['items=-2', 206, 'items 999-1000/1001', keys.slice(999)],
    ['items=2000-', 416, 'items */1001'],
    ['items=10001-', 400, null],
  ])('Range: %s', async (range, status, contentRange, expected) => {
    const response = await get(all, '/', { range })
    expect([response.status, response.headers.get('content-range')]).toEqual([status, contentRange])
    if (expected) expect(keysOf(await response.json())).toEqual(expected)
  })

  test('an empty listing has the total 0', async () => {
    expect((await get(app({ prefix: 'z' }))).headers.get('content-range')).toBe('items */0')
  })

  test("a garbled cursor, or another prefix's, is a 400", async () => {
    const { next } = linksOf(await get(all, '/?limit=1'))
    expect((await get(app({ prefix: 'b:' }), next)).status).toBe(400)
    expect((await get(all, next.replace('cursor=1', 'cursor=1A'))).status).toBe(400)
  })
})

test('R2 items describe the object', async () => {
  expect(await (await get(store('R2').app({ prefix: 'a:' }), '/?limit=1')).json()).toEqual([
    {
      key: 'a:0000',
      size: 16,
      etag: expect.stringMatching(/^\w{32}$/),
      uploaded: expect.stringMatching(/^20.*Z$/),
    },
  ])
})

describe('KV values', () => {
  const { put, app } = store('KV')

  test('come 100 to a call', async () => {
    const response = await get(app({ prefix: 'a:', values: 'json' }), '/?limit=250')
    expect(meterOf(response)).toMatchObject({ lists: 1, gets: 3 })
    expect(await response.json()).toEqual(
      keys.slice(0, 250).map((key) => ({ key, metadata: null, value: { key } })),
    )
  })

  test('that are not JSON come as text, or are an error that names the key', async () => {
    await put([['c:1', 'plain', { note: 1 }]])
    const read = (values) => get(app({ prefix: 'c:', values }))
    expect(await (await read('text')).json()).toEqual([{ key: 'c:1', metadata: { note: 1 }, value: 'plain' }])
    expect(await (await read('json')).text()).toMatch(/TypeError.*"c:1" must be JSON/)
  })

  test('over 25 MB together are fetched in parts', async () => {
    await put(upTo(3).map((n) => [`d:${n}`, `${n}`, null, 9_000_000]))
    const response = await get(app({ prefix: 'd:', values: 'text' }))
    expect((await response.json()).map(({ value }) => value.length)).toEqual([
      9_000_000, 9_000_000, 9_000_000,
    ])
    expect(meterOf(response).gets).toBe(3)
  })
})

test('KV gives the value of any key, also those that a bulk get leaves out', async () => {
  const names = ['0', '007', '42', '4294967294', '__proto__']
  await store('KV').put(names.map((key) => [key, `v${key}`]))
  const items = await (await get(store('KV').app({ values: 'text' }), '/?limit=5')).json()
  expect(items.map(({ value }) => value)).toEqual(names.map((key) => `v${key}`))
})
