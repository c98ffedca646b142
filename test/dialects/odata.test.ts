import { expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { odata } from 'with-pagination/dialects'
import { get, numbers, upTo, walk } from '../support/http.ts'

test.each([
  ['/?$top=5', false],
  ['/?$count=false', false],
  ['/?$inlinecount=none', false],
  ['/?$skiptoken=c&$count=true', true],
  ['/?$count=true', true],
  ['/?$inlinecount=allpages', true],
  ['/?$top=0', true],
  ['/x/$count', true],
])('%s wants a total: %s', async (url, expected) => {
  const app = withPagination((_, page) => Response.json(page.wantsTotal))
  expect(await (await get(app, url)).json()).toBe(expected)
})

test.each([
  ['/?$top=7', {}, upTo(7)],
  ['/?$skip=2&$top=7', { prefer: 'maxpagesize=2' }, upTo(7, 2)],
  ['/?$top=99999999999999999999999', {}, upTo(20)],
  ['/?$count=true', {}, upTo(20)],
])('the next links from %s %o give exactly what was asked for', async (url, headers, expected) => {
  const pages = await walk(numbers(20, { maxLimit: 3 }), url, 'next', headers)
  expect(pages.flatMap((page) => page.value)).toEqual(expected)
})

test('as the first dialect it answers a bare request, in the version that is fixed', async () => {
  const app = (version) => numbers(1, { dialects: [odata({ version })] })
  expect(await (await get(app(2))).json()).toEqual({ d: { results: [0] } })
  expect(await (await get(app(4), '/', { dataserviceversion: '2.0' })).json()).toEqual({
    '@odata.context': '$metadata#items',
    value: [0],
  })
  expect(() => odata({ version: 3 })).toThrow(/version must be 2 or 4, got 3/)
})

test("a preferred page size never conflicts with another dialect's size", async () => {
  const response = await get(numbers(11), '/?offset=2&limit=3&$count=true', { prefer: 'odata.maxpagesize=7' })
  expect(await response.json()).toEqual([2, 3, 4])
})

test('a preference inside quotes is only text', async () => {
  const prefer = 'note="a, odata.maxpagesize=3, b", odata.maxpagesize=2'
  expect((await (await get(numbers(11), '/', { prefer })).json()).value).toEqual([0, 1])
})
