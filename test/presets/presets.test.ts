import { expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import * as exported from 'with-pagination/presets'
import { get, numbers, span, upTo } from '../support/http.ts'

const presets = { ...exported }
const range = (value) => ({ range: value })

// Over five items, 0 to 4. An error's body is not compared.
test.each([
  ['koaPagination', { maximum: 2 }, '/?offset=3', {}, 200, 'items 0-1/5', [0, 1]],
  [
    'expressResponseRange',
    { zeroBasedPagination: true },
    '/?page=1&limit=2',
    {},
    200,
    'items 2-3/5',
    { count: 5, items: [2, 3], offset: 2, page: 1 },
  ],
  ['expressResponseRange', {}, '/', range('rows=7-9'), 206, 'rows */5', []],
  ['expressResponseRange', {}, '/', range('items=-2'), 206, 'items 3-4/5', [3, 4]],
  ['expressResponseRange', {}, '/', range('items=3-2'), 416, null],
  ['expressResponseRange', {}, '/', range('items=a-b'), 400, null],
  ['expressResponseRange', {}, '/?limit=abc', {}, 400, null],
  [
    'expressResponseRange',
    { zeroBasePagination: true, defaultLimit: 1 },
    '/?page=-1',
    {},
    200,
    'items 0-0/5',
    { count: 5, items: [0], offset: 0, page: 0 },
  ],
  [
    'expressResponseRange',
    { queryFallback: false, defaultLimit: 1 },
    '/?offset=2',
    {},
    200,
    'items 0-0/5',
    { count: 5, items: [0], offset: 0, page: 1 },
  ],
  ['webApiPagination', {}, '/', {}, 200, 'elements 0-4/5', span(0, 4)],
  ['webApiPagination', {}, '/', range('elements=2-5'), 206, 'elements 2-4/5', span(2, 4)],
  ['webApiPagination', {}, '/', range('elements=2-'), 206, 'elements 2-4/5', span(2, 4)],
  ['webApiPagination', {}, '/', range('elements=-2'), 206, 'elements 3-4/5', [3, 4]],
  ['webApiPagination', {}, '/', range('elements=5-6'), 416, 'elements */5'],
  ...['items=0-1', '0-1', 'elements=3-1', 'elements=x'].map((other) => [
    'webApiPagination',
    {},
    '/',
    range(other),
    200,
    'elements 0-4/5',
    span(0, 4),
  ]),
  ['webApiPagination', { maxCount: 2 }, '/', range('elements=1-2'), 206, 'elements 1-2/5', [1, 2]],
  ...['elements=0-2', 'elements=-3', 'elements=4-', ''].map((over) => [
    'webApiPagination',
    { maxCount: 2 },
    '/',
    range(over),
    413,
    null,
  ]),
  ['customerRange', {}, '/', range('customers=0-1'), 206, 'customers 0-1/5', [0, 1]],
  ['customerRange', {}, '/', range('customers=3-9'), 200, 'customers 3-4/5', [3, 4]],
  ['paginateAnything', { defaultLimit: 2 }, '/', {}, 200, '0-1/5', [0, 1]],
  ['paginateAnything', {}, '/', range('items=1-2'), 200, '1-2/5', [1, 2]],
  ['pagingHeaders', undefined, '/?pageNo=2&pageSize=2', range('items=0-0'), 200, 'items 2-3/5', [2, 3]],
  ['inlineCount', undefined, '/?$skip=1&$top=2', {}, 200, 'items 1-2/5', [1, 2]],
  [
    'inlineCount',
    undefined,
    '/?$top=1&$InlineCount=AllPages',
    {},
    200,
    'items 0-0/5',
    { Count: 5, Results: [0] },
  ],
  ['inlineCount', undefined, '/?$top=10001', {}, 400, null],
])('%s(%o) %s %o', async (name, options, url, headers, status, contentRange, body) => {
  const response = await get(numbers(5, presets[name](options)), url, headers)
  expect([response.status, response.headers.get('content-range')]).toEqual([status, contentRange])
  if (body) expect(await response.json()).toEqual(body)
})

test.each([
  ['koaPagination', range('items=0-*')],
  ['expressResponseRange', range('items=0-99999')],
  ['webApiPagination', {}],
  ['inlineCount', {}],
])('%s stops at the ceiling', async (name, headers) => {
  expect(await (await get(numbers(10_001, presets[name]()), '/', headers)).json()).toHaveLength(10_000)
})

test('webApiPagination answers an empty collection with 416', async () => {
  expect((await get(numbers(0, presets.webApiPagination()), '/', range('elements=0-4'))).status).toBe(416)
})

test('customerRange answers an unknown total with 200', async () => {
  const app = withPagination(() => ({ items: upTo(20) }), presets.customerRange())
  const response = await get(app, '/', range('customers=0-19'))
  expect([response.status, response.headers.get('content-range')]).toEqual([200, 'customers 0-19/*'])
})

test.each([
  ['paginateAnything', { 'content-range': '0-4/8', 'range-unit': 'items', 'accept-ranges': 'items' }],
  [
    'pagingHeaders',
    {
      'x-paging-pageno': '1',
      'x-paging-pagesize': '50',
      'x-paging-pagecount': '1',
      'x-paging-totalrecordcount': '8',
    },
  ],
])('%s sends its headers to a bare request', async (name, headers) => {
  expect(Object.fromEntries((await get(numbers(8, presets[name]()))).headers)).toMatchObject(headers)
})

test('inlineCount keeps the count in XML', async () => {
  const response = await get(numbers(8, presets.inlineCount()), '/?$top=1&$inlinecount=allpages', {
    accept: 'text/xml',
  })
  expect(await response.text()).toContain('<Count>8</Count><Results><item>0</item></Results>')
})

test.each([
  [() => presets.koaPagination({ maximum: 0 }), /maximum must be/],
  [() => presets.koaPagination({ max: 5 }), /koaPagination.*"max"/],
  [() => presets.expressResponseRange({ queryFallback: 'no' }), /queryFallback must be/],
  [() => presets.webApiPagination({ maxCount: -1 }), /maxCount must be/],
])('a bad option is named as the original names it: %#', (make, message) => {
  expect(make).toThrow(message)
})
