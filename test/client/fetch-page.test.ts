import { QueryClient } from '@tanstack/react-query'
import { expect, test } from 'vitest'
import { fetchPage } from 'with-pagination/client'
import { importExample } from '../support/docs.ts'
import { listen, numbers, upTo } from '../support/http.ts'

const via = (app, init?) => ({ fetch: (url, options) => app(new Request(url, options)), ...init })
const answering = (body, init?) =>
  fetchPage(
    'http://api.test/a?page=1',
    via(async () => Response.json(body), init),
  )

test('a page is plain data, with absolute links', async () => {
  const page = await fetchPage('http://api.test/a?offset=2&limit=2', via(numbers(5, { relativeLinks: true })))
  const at = (offset) => `http://api.test/a?offset=${offset}&limit=2`
  const links = { first: at(0), prev: at(0), next: at(4), last: at(4) }
  expect(structuredClone(page)).toStrictEqual({ items: [2, 3], total: 5, offset: 2, links, hasMore: true })
})

test.each([
  ['items=-2', [3, 4]],
  ['items=9-', []],
])('the range %s is the last page', async (range, items) => {
  expect(await fetchPage('http://api.test/', via(numbers(5), { headers: { range } }))).toMatchObject({
    items,
    hasMore: false,
  })
})

test('an error is thrown', async () => {
  await expect(fetchPage('http://api.test/?limit=x', via(numbers(5)))).rejects.toMatchObject({
    code: 'invalid_parameter',
  })
})

test('a server without links shows that there is more, and nextPage says where', async () => {
  const body = { data: [1], has_more: true }
  expect(await answering(body)).toMatchObject({ hasMore: true })
  expect(await answering({ data: [1], total: 2 })).toMatchObject({ hasMore: true })
  expect((await answering(body, { nextPage: () => '?after=1' })).links.next).toBe('http://api.test/a?after=1')
  expect(await answering({ ...body, next: '/b?page=2' }, { nextPage: () => null })).toEqual({
    items: [1],
    links: {},
    hasMore: false,
  })
})

test("the recipe for TanStack's infinite query gets every item", async () => {
  await using server = await listen(numbers(25))
  const { cityPages } = await importExample('docs/recipes/client.md', 'infiniteQueryOptions')
  const { pages } = await new QueryClient().fetchInfiniteQuery({
    ...cityPages(`${server.url}/?limit=10`),
    pages: 9,
  })
  expect(pages.flatMap(({ items }) => items)).toEqual(upTo(25))
})
