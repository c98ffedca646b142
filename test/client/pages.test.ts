import { describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { items, PageError, pages } from 'with-pagination/client'
import { jsonApi, odata } from 'with-pagination/dialects'
import { customerRange, koaPagination, paginateAnything, pagingHeaders } from 'with-pagination/presets'
import { parseContentRange, parseLinkHeader } from '../../src/client/headers.ts'
import { listen, numbers, upTo } from '../support/http.ts'
import { expressOriginal, koaOriginal } from '../support/originals.ts'
import { dropping } from './support.ts'

const small = { defaultLimit: 5 }
const bodyOnly = (count, options) => dropping(numbers(count, { ...small, ...options }), '', 'link')

describe.each([0, 1, 10, 23])('%i items', (count) => {
  test.each([
    ['our endpoint', numbers(count, small)],
    ['relative links', numbers(count, { ...small, relativeLinks: true })],
    ['no total', withPagination((_, page) => ({ items: fromArray(upTo(count), page).items }), small)],
    ['the envelope', bodyOnly(count, { envelope: true })],
    ['OData v4', bodyOnly(count, { dialects: [odata()] })],
    ['OData v2', bodyOnly(count, { dialects: [odata({ version: 2 })] })],
    ['JSON:API', bodyOnly(count, { dialects: [jsonApi()] })],
    ['a proxy that drops Link', bodyOnly(count, {})],
    ['a proxy that drops Link and Range', dropping(numbers(count, small), 'range', 'link')],
    ['bare ranges', numbers(count, paginateAnything())],
    ['a unit of its own', bodyOnly(count, customerRange())],
    ['paging headers', numbers(count, { ...pagingHeaders(), ...small })],
    ['koa-pagination', koaOriginal(upTo(count), { maximum: 5, unit: 'rows' })],
    ['koa-pagination with no length', koaOriginal(upTo(count), { maximum: 5 }), '/unknown'],
    ['express-response-range', expressOriginal(upTo(count), { unit: 'rows' })],
    ['express-response-range with no count', expressOriginal(upTo(count)), '/unknown?limit=4'],
    ['express-response-range with alwaysSendRange', expressOriginal(upTo(count), { alwaysSendRange: true })],
  ])('%s', async (_, app, path = '/') => {
    await using server = await listen(app)
    expect(await Array.fromAsync(items(server.url + path))).toEqual(upTo(count))
  })
})

test('a page has its items, total, offset and links', async () => {
  await using server = await listen(numbers(7, small))
  expect(await Array.fromAsync(pages(server.url))).toMatchObject([
    { items: upTo(5), total: 7, offset: 0, links: { next: `${server.url}/?offset=5&limit=5` } },
    { items: [5, 6], total: 7, offset: 5, links: { prev: `${server.url}/?offset=0&limit=5` } },
  ])
})

test("OData's $top is not overrun, and a POST is repeated", async () => {
  await using server = await listen(
    withPagination(async (request, page) => fromArray(await request.json(), page), { maxLimit: 2 }),
  )
  expect(
    await Array.fromAsync(items(`${server.url}/?$top=3`, { method: 'POST', body: '[1,2,3,4,5]' })),
  ).toEqual([1, 2, 3])
})

const proxies = {
  arrives: (app) => app,
  'is dropped': (app) => dropping(app, 'range'),
  'is refused by the host': (app) => (request) =>
    request.headers.has('range')
      ? new Response(null, { status: 416, headers: { 'x-vercel-error': 'RANGE_UNIT_NOT_SUPPORTED' } })
      : app(request),
}

describe.each(Object.keys(proxies))("the caller's Range %s", (state) => {
  test.each([
    ['items=7-8', upTo(5, 7)],
    ['items=7-', upTo(5, 7)],
    ['items=-3', upTo(3, 9)],
    ['items=50-', []],
  ])('%s', async (range, expected) => {
    await using server = await listen(proxies[state](numbers(12, small)))
    expect(await Array.fromAsync(items(server.url, { headers: { range } }))).toEqual(expected)
  })
})

describe('no endless loop', () => {
  const linking =
    (body, next, headers = {}) =>
    (request) =>
      Response.json(body(request), { headers: { link: `<${next(request)}>; rel="next"`, ...headers } })
  const query = (request) => new URL(request.url).search
  const longer = (request) => `${query(request) || '?'}x`

  test.each([
    [
      'Range dropped, with no other way',
      dropping(numbers(9, koaPagination({ maximum: 2 })), 'range'),
      [0, 1],
    ],
    [
      'a link to itself',
      linking(
        () => [1],
        () => '/',
      ),
      [1],
    ],
    [
      'a circle of links',
      linking(
        (r) => [query(r)],
        (r) => (query(r) === '?a' ? '?b' : '?a'),
      ),
      ['', '?a', '?b'],
    ],
    ['new links to the same position', linking(() => [1], longer, { 'content-range': 'items 0-0/9' }), [1]],
    ['new links to empty pages', linking(() => [], longer), []],
  ])('%s', async (_, app, expected) => {
    await using server = await listen(app)
    const seen = []
    const walking = async () => {
      for await (const item of items(server.url)) seen.push(item)
    }
    await expect(walking()).rejects.toMatchObject({ code: 'no_progress' })
    expect(seen).toEqual(expected)
  })
})

test('credentials stay with their origin', async () => {
  const echo = (request) => [
    ['authorization', 'cookie', 'x-api-key', 'accept'].filter((name) => request.headers.has(name)).join(),
  ]
  await using other = await listen((request) => Response.json(echo(request)))
  await using home = await listen((request) =>
    Response.json(echo(request), {
      headers: { link: `<${request.url.endsWith('?2') ? other.url : '?2'}>; rel=next` },
    }),
  )
  const headers = { authorization: 'secret', cookie: 'secret', 'x-api-key': 'secret' }
  const all = 'authorization,cookie,x-api-key,accept'
  expect(await Array.fromAsync(items(home.url, { headers }))).toEqual([all, all, 'accept'])
})

test.each([
  [
    numbers(1),
    '/?limit=x',
    { status: 400, code: 'invalid_parameter', detail: expect.stringMatching(/^limit must/) },
  ],
  [
    numbers(1),
    '/?$inlinecount=x',
    { code: 'invalid_parameter', detail: expect.stringMatching(/^\$inlinecount must/) },
  ],
  [() => new Response('<h1>', { status: 502 }), '/', { status: 502, code: 'http_error' }],
  [() => new Response('<h1>'), '/', { code: 'invalid_body' }],
  [() => Response.json([1], { headers: { link: '<data:,[2]>; rel="next"' } }), '/', { code: 'invalid_link' }],
])('a refusal or a bad answer is an error with a code: %#', async (app, path, expected) => {
  await using server = await listen(app)
  const error = await Array.fromAsync(items(server.url + path)).catch((error) => error)
  expect(error).toBeInstanceOf(PageError)
  expect(error).toMatchObject(expected)
})

test.each([
  [{}, 'rows_remain'],
  [{ 'content-range': 'items */9' }, 'rows_remain'],
  [{ 'content-range': 'items */2' }, [1, 2]],
])('a next link that answers 416 with %j before the total is reached gives %j', async (headers, expected) => {
  await using server = await listen((request) =>
    request.url.endsWith('/next')
      ? new Response(null, { status: 416, headers })
      : Response.json([1, 2], { headers: { link: '</next>; rel=next', 'x-total-count': '9' } }),
  )
  expect(await Array.fromAsync(items(server.url)).catch((error) => error.code)).toEqual(expected)
})

test.each([
  ['<a,b;c>; rel="next", <d>;REL = prev', { next: 'a,b;c', prev: 'd' }],
  ['<a>; title="x, <b>; rel=\\"next\\""; rel="next LAST", <c>; rel=next', { next: 'a', last: 'a' }],
  ['rel="next", <a>; title=rel', {}],
  ['<a>; rel=next; anchor="/other", <b>; anchor="#part"; rel=next, <c>; rel=next; anchor="/"', { next: 'c' }],
  ['<a>; rel=prev; rel=next; anchor=""', { prev: 'a' }],
])('Link: %s', (header, expected) => {
  expect(Object.fromEntries(parseLinkHeader(header))).toEqual(expected)
})

test.each([
  ['items 3-4/11', { unit: 'items', first: 3, total: 11 }],
  ['3-4/*', { unit: '', first: 3 }],
  ['items */0', { unit: 'items', total: 0 }],
  ['nonsense', undefined],
])('Content-Range: %s', (header, expected) => {
  expect(parseContentRange(header)).toEqual(expected)
})
