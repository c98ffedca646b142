import { describe, expect, test } from 'vitest'
import { fromArray, paginate, withPagination } from 'with-pagination'
import { get, linksOf, upTo, walk } from '../support/http.ts'

const returning = (result, options?) => withPagination(() => result, options)

describe('rows outrank counts', () => {
  test.each([
    ['a digit string', '?limit=2', { items: [1, 2], total: '7' }, 'items 0-1/7', true],
    ['a null total', '?limit=2', { items: [1, 2], total: null }, 'items 0-1/*', true],
    ['a stale total, full page', '?offset=4&limit=2', { items: [1, 2], total: 3 }, 'items 4-5/6', true],
    ['a stale total, short page', '?offset=4&limit=2', { items: [1], total: 3 }, 'items 4-4/5', false],
    ['a stale total and a surplus', '?limit=2', { items: [1, 2, 3], total: 2 }, 'items 0-1/3', true],
    ['a high total, empty page', '?offset=4&limit=2', { items: [], total: 9 }, 'items */9', false],
    ['a short page', '?offset=4&limit=2', { items: [1] }, 'items 4-4/5', false],
    ['a short page with more', '?limit=2', { items: [1], hasMore: true }, 'items 0-0/*', true],
    ['a full last page', '?limit=2', { items: [1, 2], hasMore: false }, 'items 0-1/2', false],
    ['a surplus', '?limit=2', { items: [1, 2, 3] }, 'items 0-1/*', true],
    ['an empty page past the end', '?offset=4', { items: [] }, null, false],
    ['an empty page with a cursor', '', { items: [], next: 'c' }, null, true],
    ['an empty cursor', '?limit=2', { items: [1, 2], next: '' }, 'items 0-1/2', false],
    ['a cursor at the end', '?limit=2', { items: [1, 2], next: 'c', hasMore: false }, 'items 0-1/2', false],
    ['the same cursor again', '?cursor=c', { items: [], next: 'c' }, null, false],
    ['limit 0 read as no limit', '?limit=0', { items: upTo(9), total: 9 }, 'items */9', false],
    ['limit 0 with no total', '?limit=0', { items: upTo(9) }, null, false],
  ])('%s', async (_, query, result, contentRange, hasNext) => {
    const response = await get(returning(result), `/${query}`)
    expect(response.headers.get('content-range')).toBe(contentRange)
    expect('next' in linksOf(response)).toBe(hasNext)
    const limit = Number(new URLSearchParams(query).get('limit') ?? 50)
    expect(await response.json()).toEqual(result.items.slice(0, limit))
  })

  test('a handler that caps its own pages loses no row to a client that asks by page number', async () => {
    const app = withPagination((_, page) => fromArray(upTo(11), { ...page, limit: Math.min(page.limit, 3) }))
    expect((await walk(app, '/?page=1&per_page=5')).flat()).toEqual(upTo(11))
  })

  test('a handler that changes its page changes nothing else', async () => {
    const app = withPagination((_, page) => ({
      items: fromArray(upTo(9), Object.assign(page, { limit: 3 })).items,
    }))
    expect(await (await get(app, '/?limit=2')).json()).toEqual([0, 1])
  })
})

describe("a programmer's mistake is a TypeError", () => {
  test.each([
    [undefined, /the result must be \{ items.*got undefined/],
    [[1], /the result must be.*got \[1\]/],
    [{ items: Promise.resolve([]) }, /items must be.*array.*Promise/],
    [{ items: [], total: Promise.resolve(1) }, /total must be.*Promise/],
    [{ items: [], total: -1 }, /total must be.*got -1/],
    [{ items: [], total: 1.5 }, /total must be.*got 1.5/],
    [{ items: [], total: '' }, /total must be.*got ""/],
    [{ items: [], total: Object.create(null) }, /total must be/],
    [{ items: [], total: 2n ** 60n }, /total must be.*got 1152921504606846976/],
    [{ items: upTo(4) }, /items.length must be at most limit \+ 1 \(3\), got 4/],
    [{ items: upTo(3), next: 'c' }, /items.length must be.*with a cursor, got 3/],
    [{ items: [], next: 5 }, /next must be a string.*got 5/],
    [{ items: [], prev: 'c'.repeat(5000) }, /prev must be.*4096/],
    [{ items: [], hasMore: 'no' }, /hasMore must be a boolean/],
  ])('the result %o', async (result, message) => {
    const error = await get(returning(result), '/?limit=2').catch((error) => error)
    expect(error).toBeInstanceOf(TypeError)
    expect(error.message).toMatch(message)
  })

  test('more items after a cursor, with no way to reach them', async () => {
    await expect(get(returning({ items: [1], hasMore: true, next: null }), '/?cursor=c')).rejects.toThrow(
      /next must be/,
    )
  })

  test.each([{ items: [1], hasMore: true }, { items: [1, 2] }])(
    "but a cursor for %j is the client's mistake",
    async (result) => {
      const response = await get(returning(result), '/?cursor=c&limit=1')
      expect([response.status, (await response.json()).code]).toEqual([400, 'invalid_cursor'])
    },
  )

  test.each([
    [{ maxLimit: 0 }, /maxLimit must be an integer of 1 or more, got 0/],
    [{ maxLimit: Infinity }, /maxLimit/],
    [{ defaultLimit: '5' }, /defaultLimit.*got "5"/],
    [{ defaultLimit: 20, maxLimit: 10 }, /defaultLimit must be at most maxLimit \(10\), got 20/],
    [{ maxOffset: -1 }, /maxOffset/],
    [{ firstPage: 2 }, /firstPage/],
    [{ unit: 'a b' }, /unit/],
    [{ oversize: 'drop' }, /oversize/],
    [{ envelope: 'yes' }, /envelope/],
    [{ count: 0 }, /count/],
    [{ sortable: 'name' }, /sortable/],
    [{ baseUrl: 'api.example' }, /baseUrl/],
    [{ baseUrl: 'https://api.example/?a' }, /baseUrl/],
    [{ dialects: [] }, /dialects/],
    [{ dialects: [() => {}] }, /dialects/],
    [{ formats: [{}] }, /formats/],
    [{ maxlimit: 5 }, /maxlimit/],
    [null, /options/],
  ])('the options %o, when wrapping', (options, message) => {
    expect(() => returning({ items: [] }, options)).toThrow(TypeError)
    expect(() => returning({ items: [] }, options)).toThrow(message)
  })
})

describe('the handler', () => {
  test.each([
    ['/', {}, { offset: 0, limit: 50, sort: [], wantsTotal: true }],
    ['/', { maxLimit: 7 }, { offset: 0, limit: 7, sort: [], wantsTotal: true }],
    ['/?limit=5000&sort=x', {}, { offset: 0, limit: 1000, sort: [], wantsTotal: true }],
    ['/?page=2', { firstPage: 0, count: false }, { offset: 100, limit: 50, sort: [], wantsTotal: false }],
    ['/?cursor=a%2Bb', {}, { offset: 0, limit: 50, cursor: 'a+b', sort: [], wantsTotal: false }],
  ])('gets its page for %s with %o', async (url, options, expected) => {
    const app = withPagination((_, page) => ({ items: [page] }), options)
    expect(await (await get(app, url)).json()).toEqual([expected])
  })

  test('gets the request itself and the trailing arguments', async () => {
    const request = new Request('http://api.test/')
    const app = withPagination((seen, _, ...rest) => ({ items: [seen === request, ...rest] }))
    expect(await (await app(request, 'env', 'ctx')).json()).toEqual([true, 'env', 'ctx'])
  })

  test('has its Response and its exception passed through', async () => {
    const response = new Response('no', { status: 404 })
    expect(await get(returning(response), '/', { range: 'items=-2' })).toBe(response)
    const error = new Error('down')
    await expect(get(withPagination(() => Promise.reject(error)))).rejects.toBe(error)
  })

  test('has its lists merged, and wins with its other headers', async () => {
    const headers = [
      ['Vary', 'cookie, range'],
      ['Link', '</schema>; rel="describedby"'],
      ['Access-Control-Expose-Headers', 'X-Trace'],
      ['Cache-Control', 'public, max-age=5'],
      ['Set-Cookie', 'a=1'],
      ['Set-Cookie', 'b=2'],
    ]
    const response = await get(returning({ items: [1], headers }))
    expect(response.headers.get('vary').match(/\b(range|cookie)(?=,|$)/gi)).toEqual(['Range', 'cookie'])
    expect(Object.keys(linksOf(response))).toEqual(['first', 'last', 'describedby'])
    expect(response.headers.get('access-control-expose-headers').split(', ')).toEqual(
      expect.arrayContaining([
        'Content-Range',
        'Accept-Ranges',
        'X-Total-Count',
        'Link',
        'Range-Unit',
        'X-Trace',
      ]),
    )
    expect(response.headers.get('cache-control')).toBe('public, max-age=5')
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2'])
  })

  test('can shape the body', async () => {
    const app = returning(
      { items: [1], next: 'c' },
      { envelope: ({ items, total, page }) => [items, total, page] },
    )
    expect(await (await get(app, '/?cursor=b')).json()).toEqual([[1], null, null])
  })
})

test('paginate pages one request, whose body may be spent', async () => {
  const init = { method: 'POST', body: '[1,2,3]', headers: { range: 'items=-2' } }
  const fresh = new Request('http://api.test/', init)
  const response = await paginate(fresh, async (page, request) => fromArray(await request.json(), page))
  expect(await response.json()).toEqual([2, 3])

  const spent = new Request('http://api.test/', init)
  const items = await spent.json()
  expect(await (await paginate(spent, (page) => fromArray(items, page), { maxLimit: 1 })).json()).toEqual([3])
})

test.each([{}, { range: 'items=0-2' }])(
  'a chat that opens at its end is given no total and no range, with the headers %j',
  async (headers) => {
    const chat = withPagination(() => ({ items: [97, 98, 99], prev: 'before-97' }))
    const response = await get(chat, '/?'.concat(headers.range ? '' : 'limit=3'), headers)
    expect([response.status, await response.json()]).toEqual([200, [97, 98, 99]])
    expect([response.headers.get('x-total-count'), response.headers.get('content-range')]).toEqual([
      null,
      null,
    ])
    expect(response.headers.get('link')).toMatch(/cursor=before-97[^>]*>; rel="prev"/)
  },
)
