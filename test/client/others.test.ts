import jsonServer0 from 'json-server0'
import { afterAll, describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { items, tail } from 'with-pagination/client'
import { importExample } from '../support/docs.ts'
import { listen, upTo } from '../support/http.ts'

const rows = upTo(25, 1).map((id) => ({ id }))

/** A server of 25 rows in pages of 10. `shape` gets a page, and the URL and offset of the next. */
const serving = (shape, headers = () => ({})) => ({
  async fetch(url) {
    const at = Number(new URL(url).searchParams.get('at'))
    const more = at + 10 < rows.length
    const body = shape(rows.slice(at, at + 10), more ? `https://api.test/x?at=${at + 10}` : null, at + 10)
    return Response.json(body, { headers: headers(more) })
  },
})
const all = (init, url = 'https://api.test/x') => Array.fromAsync(items(url, init))

test.each(
  Object.entries({
    Django: (results, next) => ({ count: 25, next, previous: null, results }),
    Laravel: (data, next_page_url) => ({
      data,
      next_page_url,
      links: [{ url: null, label: 'Previous' }],
      total: 25,
    }),
    HAL: (items, href) => ({ items, _links: href ? { next: { href } } : {} }),
    Facebook: (data, next) => ({
      data,
      paging: { cursors: { after: 'x' }, previous: '/x?at=0', ...(next && { next }) },
    }),
    HubSpot: (results, link) => ({ results, ...(link && { paging: { next: { after: 'x', link } } }) }),
    Azure: (value, nextLink) => ({ value, nextLink }),
    'OData v3': (value, next) => ({ value, 'odata.nextLink': next?.slice(17) }),
    Hydra: (member, next) => ({ 'hydra:member': member, 'hydra:view': { 'hydra:next': next?.slice(16) } }),
    FHIR: (entry, url) => ({ entry, link: url ? [{ relation: 'next', url }] : [] }),
    Twilio: (calls, next) => ({ calls, next_page_uri: next?.slice(16) ?? null }),
    Zendesk: (tickets, next_page) => ({ tickets, next_page, count: 25 }),
    Salesforce: (records, next) => ({ records, done: !next, nextRecordsUrl: next ?? undefined }),
    'a meta object': (objects, next) => ({ objects, meta: { next: next?.slice(16) ?? null } }),
  }),
)('the next URL is found in a body like that of %s', async (_, shape) => {
  expect(await all(serving(shape))).toEqual(rows)
})

test.each(
  Object.entries({
    'X-Total-Count': [(page) => page, () => ({ 'x-total-count': '25' })],
    'X-WP-Total': [(page) => page, () => ({ 'x-wp-total': '25' })],
    'X-Next-Page': [(page) => page, () => ({ 'x-next-page': '2' })],
    has_more: [(data) => ({ data, has_more: true })],
    nextPageToken: [(items) => ({ items, nextPageToken: '/a+b=' })],
    next_cursor: [(members) => ({ members, response_metadata: { next_cursor: 'x' } })],
    pageInfo: [(nodes) => ({ nodes, pageInfo: { hasNextPage: true } })],
    total_count: [(items) => ({ total_count: 25, items })],
    count: [(results) => ({ count: 25, results })],
    Spring: [(content) => ({ content, last: false })],
    total_pages: [(results) => ({ results, page: 1, total_pages: 3 })],
    LastEvaluatedKey: [(Items) => ({ Items, Count: 10, LastEvaluatedKey: { id: 10 } })],
    'has_more beside other links': [(data) => ({ data, has_more: true, links: { first: '/x' } })],
  }),
)('with %s and no link, the first page comes and then an error', async (_, server) => {
  const seen = []
  const walking = async () => {
    for await (const item of items('https://api.test/x', serving(...server))) seen.push(item)
  }
  await expect(walking()).rejects.toMatchObject({ code: 'rows_remain' })
  expect(seen).toEqual(rows.slice(0, 10))
})

test.each([
  ['', { data: [1], has_more: false, next_cursor: 'x', total: 9 }],
  ['', { items: [1], nextPageToken: '' }],
  ['', { items: [1], count: 1, owner: { total: 7, next: 'x' } }],
  ['', { items: [1], errors: [] }],
  ['', { errors: [1], total: 1 }],
  ['?page=3', { count: 21, next: null, results: [1] }],
  ['?page=3&per_page=10', { items: [1], total: 21 }],
  ['?$top=1', { value: [1], '@odata.count': 21 }],
])('%s %j is the end', async (query, body) => {
  expect(await all({ fetch: async () => Response.json(body) }, `https://api.test/${query}`)).toEqual([1])
})

test('the caller can say how to get the next page, as the docs do, or that there is none', async () => {
  const { byToken } = await importExample('docs/recipes/client.md', 'nextPage')
  const { fetch } = serving((items, next, at) => ({ items, nextPageToken: next ? `${at}` : undefined }))
  expect(await all({ ...byToken, fetch: (url) => fetch(url.replace('pageToken', 'at')) })).toEqual(rows)
  expect(await all({ fetch, nextPage: () => null })).toHaveLength(10)
  await expect(Array.fromAsync(tail('https://api.test/', { fetch }))).rejects.toMatchObject({
    code: 'rows_remain',
  })
})

test.each([
  [{ errors: [{ message: 'Rate limit' }] }, { detail: 'Rate limit' }],
  [{ errors: ['Rate limit'], total: 25 }, { code: 'invalid_body' }],
  [
    { data: [], errors: [{ code: 'slow', detail: 'Wait' }] },
    { code: 'slow', detail: 'Wait' },
  ],
  [{ data: [], error: 'Rate limit' }, { detail: 'Rate limit' }],
  [{ messages: ['Rate limit'] }, { code: 'invalid_body' }],
])('page two is a 200 with %j', async (failure, expected) => {
  await expect(all(serving((data, next, at) => (at > 10 ? failure : { data, next })))).rejects.toMatchObject(
    expected,
  )
})

test.each([
  [[{ id: 1 }], 25],
  [[1, 2, 3], 25],
  [[1, 2], undefined],
])('%j at ever higher offsets makes no progress', async (page, total) => {
  const app = withPagination(() => ({ items: page, total }), { defaultLimit: page.length })
  await expect(all({ fetch: (url, init) => app(new Request(url, init)) })).rejects.toMatchObject({
    code: 'no_progress',
  })
})

test('a collection of equal items is walked to its end', async () => {
  const app = withPagination((_, page) => fromArray(Array(300).fill(0), page), { defaultLimit: 2 })
  expect(await all({ fetch: (url, init) => app(new Request(url, init)) })).toHaveLength(300)
})

describe('rights', () => {
  const headers = { authorization: 'secret' }
  const linkingTo = (baseUrl) => {
    const app = withPagination(
      (request, page) => fromArray(upTo(request.headers.has('authorization') ? 200 : 150), page),
      { baseUrl },
    )
    const asked = []
    return {
      asked,
      headers,
      fetch: (url, init) => asked.push(new URL(url).origin) && app(new Request(url, init)),
    }
  }

  test.each(['http://api.test', 'http://api.test:8080'])(
    'links to %s are followed over https',
    async (baseUrl) => {
      const { asked, ...init } = linkingTo(baseUrl)
      expect(await all(init)).toHaveLength(200)
      expect(new Set(asked)).toEqual(new Set(['https://api.test']))
    },
  )

  test('links from http to https keep the credentials', async () => {
    expect(await all(linkingTo('https://api.test'), 'http://api.test/')).toHaveLength(200)
  })

  test('a walk that loses rows with its credentials is an error', async () => {
    await expect(all(linkingTo('https://internal.test'))).rejects.toMatchObject({ code: 'rows_remain' })
  })

  test('a redirect keeps private headers at home, and only there', async () => {
    const echo = (request) => Response.json([`${request.method} ${request.headers.get('x-api-key')}`])
    await using other = await listen(echo)
    await using home = await listen((request) => {
      const { to, status } = Object.fromEntries(new URL(request.url).searchParams)
      return to === undefined
        ? echo(request)
        : new Response(null, { status: +status, headers: { location: to } })
    })
    const via = (to, status) =>
      all(
        { method: 'POST', body: '1', headers: { 'x-api-key': 'key' } },
        `${home.url}/?status=${status}&to=${to}`,
      )
    expect(await via(other.url, 307)).toEqual(['POST null'])
    expect(await via('/', 307)).toEqual(['POST key'])
    expect(await via('/', 302)).toEqual(['GET key'])
    await expect(via('%23', 307)).rejects.toMatchObject({ code: 'invalid_link' })
  })
})

describe('json-server', async () => {
  const { createApp } = await import('json-server/lib/app.js')
  const old = await listen(jsonServer0.create().use(jsonServer0.router({ rows })))
  const app = createApp({ data: { rows }, write() {} }, { logger: false })
  const current = await listen({ listen: (port, host, done) => app.listen(port, done, host) })
  afterAll(() => Promise.all([old.close(), current.close()]))

  test.each([
    ['0.17', old, '', 0],
    ['0.17', old, '_page=1&_limit=10', 0],
    ['0.17', old, '_page=2&_limit=10', 10],
    ['0.17', old, '_start=20&_end=30', 20],
    ['1', current, '', 0],
    ['1', current, '_page=1', 0],
    ['1', current, '_page=2&_per_page=7', 7],
  ])('%s: %$', async (_, server, query, skipped) => {
    expect(await all({}, `${server.url}/rows?${query}`)).toEqual(rows.slice(skipped))
  })

  test.each(['_limit=10', '_start=0&_end=10'])(
    '0.17 gives no link for %s, which is an error',
    async (query) => {
      await expect(all({}, `${old.url}/rows?${query}`)).rejects.toMatchObject({ code: 'rows_remain' })
    },
  )
})
