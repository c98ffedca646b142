// The wire behaviour, as request and response. `/` holds the 11 items 0 to 10; see app.ts for the rest.
import { span } from '../support/http.ts'
import { links, page, problem, range, third } from './expected.ts'

const all = page(200, 'items 0-10/11', span(0, 10))

export const cases = [
  // Range
  [
    '/',
    {},
    page(200, 'items 0-10/11', span(0, 10), {
      'accept-ranges': 'items',
      'x-total-count': '11',
      'cache-control': 'private, no-cache',
      'content-type': 'application/json',
      'access-control-allow-origin': null,
    }),
  ],
  ['/', range('items=0-4'), page(206, 'items 0-4/11', span(0, 4))],
  ['/', range('items=4-4'), page(206, 'items 4-4/11', [4])],
  ['/', range('items=8-20'), page(206, 'items 8-10/11', span(8, 10))],
  ['/', range('items=3-'), page(206, 'items 3-10/11', span(3, 10))],
  ['/', range('items=3-*'), page(206, 'items 3-10/11', span(3, 10))],
  ['/', range('items=-3'), page(206, 'items 8-10/11', span(8, 10))],
  ['/', range('items=-99'), page(206, 'items 0-10/11', span(0, 10))],
  ['/', range('items=0-99999999999999999999'), page(206, 'items 0-10/11', span(0, 10))],
  ['/unknown', range('items=-3'), problem(416, 'total_unknown', /Range.*total is unknown/)],
  ['/small', range('items=2-9'), page(206, 'items 2-4/11', span(2, 4))],
  ['/small', range('items=2-'), page(206, 'items 2-4/11', span(2, 4))],
  ['/small', range('items=-9'), page(206, 'items 8-10/11', span(8, 10))],
  ['/', range('items=11-15'), problem(416, 'range_not_satisfiable', /Range/, 'items */11')],
  ['/', range('items=-0'), problem(416, 'range_not_satisfiable', /Range/, 'items */11')],
  ['/one', range('items=1-2'), problem(416, 'range_not_satisfiable', /Range/, 'items */1')],
  ['/unknown', range('items=11-15'), problem(416, 'range_not_satisfiable', /Range/)],
  ['/locked', range('items=5-2'), problem(416, 'range_not_satisfiable', /end before it starts/)],
  ['/locked', range('items=0-1,4-5'), problem(416, 'range_not_satisfiable', /one range/)],
  ['/locked', range('items=a-b'), problem(400, 'invalid_range', /Range must be like items=0-24/)],
  ['/locked', range('items='), problem(400, 'invalid_range', /Range/)],
  ['/locked', range('a b=0-4'), problem(400, 'invalid_range', /Range/)],
  ['/locked', range(`items=0-${'9'.repeat(300)}`), problem(400, 'invalid_range', /200 characters/)],
  ['/locked', range('items=9007199254740992-'), problem(400, 'offset_too_large', /Range/)],
  ['/empty', range('items=0-4'), page(200, 'items */0', [])],
  ['/empty', range('items=5-9'), page(200, 'items */0', [])],
  ['/empty', range('items=-5'), page(200, 'items */0', [])],
  ['/unknown', range('items=0-4'), page(206, 'items 0-4/*', span(0, 4), { 'x-total-count': null })],
  ['/unknown', range('items=8-20'), page(206, 'items 8-10/11', span(8, 10))],
  ['/', range('elements=0-4'), page(206, 'elements 0-4/11', span(0, 4))],
  [
    '/customers',
    range('customers=0-4'),
    page(206, 'customers 0-4/11', span(0, 4), { 'accept-ranges': 'customers' }),
  ],
  ['/customers', range('items=0-4'), page(200, 'customers 0-10/11', span(0, 10))],
  ['/', range('0-4'), page(206, '0-4/11', span(0, 4), { 'range-unit': 'items' })],
  ['/', { range: '0-4', 'range-unit': 'items' }, page(206, '0-4/11', span(0, 4), { 'range-unit': 'items' })],
  ['/empty', range('0-4'), page(200, '*/0', [])],
  ['/', range('bytes=0-4'), all],
  ['/', range('bytes=nonsense'), all],

  // The query
  ['/?offset=4&limit=2', {}, third],
  ['/?page=3&per_page=2', {}, third],
  ['/?page=3&perPage=2', {}, third],
  ['/?page=3&page_size=2', {}, third],
  ['/?page=3&offset=4&limit=2', {}, third],
  ['/?offset=11', {}, page(200, 'items */11', [])],
  ['/?offset=9007199254740991', {}, page(200, 'items */11', [])],
  ['/?limit=0', {}, page(200, 'items */11', [], { 'x-total-count': '11', link: null })],
  ['/small?page=2&limit=5', {}, page(200, 'items 3-5/11', span(3, 5))],
  ['/?offset=4&limit=2', range('items=0-0'), third],
  ['/?offset=4&limit=2', range('nonsense'), third],
  ['/?limit=2', range('items=0-4'), page(206, 'items 0-4/11', span(0, 4))],
  ['/cursors?cursor=c4&limit=2', range('items=0-0'), page(200, null, [4, 5])],

  // As people type it
  ['/', range('Items = 02 - 04'), page(206, 'items 2-4/11', span(2, 4))],
  ['/?OFFSET=004&Limit=+2%20', {}, third],
  ['/?%6Fffset%20=4&limit=2&limit=02&page=&cursor=%20', {}, third],
  ['/?&&offset&limit=', {}, all],
  ...['abc', '-1', '2.5', '1e3', '0x10', '%', '%D9%A3'].map((value) => [
    `/locked?limit=${value}`,
    {},
    problem(400, 'invalid_parameter', /^limit must be a whole number/),
  ]),
  ['/locked?page=0&limit=3', {}, problem(400, 'invalid_parameter', /pages start at 1/)],
  ['/locked?limit=1&limit=2', {}, problem(400, 'conflicting_parameters', /limit/)],
  ['/locked?limit=1&per_page=2', {}, problem(400, 'conflicting_parameters', /limit and per_page/)],
  ['/locked?offset=1&page=2', {}, problem(400, 'conflicting_parameters', /offset and page/)],
  ['/locked?offset=1&cursor=c', {}, problem(400, 'conflicting_parameters', /offset and cursor/)],
  ['/locked?offset=9007199254740992', {}, problem(400, 'offset_too_large', /^offset/)],
  ['/locked?page=9007199254740991', {}, problem(400, 'offset_too_large', /^page/)],
  [`/locked?cursor=${'c'.repeat(4097)}`, {}, problem(400, 'invalid_cursor', /4096/)],
  ['/?cursor=c4', {}, problem(400, 'invalid_cursor', /by offset/)],
  ['/small?offset=10', {}, problem(400, 'offset_too_large', /offset.* 9\b/)],
  ['/small?page=5', {}, problem(400, 'offset_too_large', /^page/)],
  ['/small', range('items=-1'), problem(400, 'offset_too_large', /^Range/)],
  ['/refusing?limit=4', {}, problem(400, 'limit_too_large', /limit.*at most 3/)],
  ['/refusing', range('items=0-'), page(206, 'items 0-2/11', span(0, 2))],

  // Links
  [
    '/?offset=4&limit=2',
    {},
    page(
      200,
      'items 4-5/11',
      [4, 5],
      links({
        first: '/?offset=0&limit=2',
        prev: '/?offset=2&limit=2',
        next: '/?offset=6&limit=2',
        last: '/?offset=10&limit=2',
      }),
    ),
  ],
  [
    '/fifteen?page=3&limit=5',
    {},
    page(
      200,
      'items 10-14/15',
      span(10, 14),
      links({
        first: '/fifteen?page=1&limit=5',
        prev: '/fifteen?page=2&limit=5',
        last: '/fifteen?page=3&limit=5',
      }),
    ),
  ],
  [
    '/unknown?b=1,2&a=%7Bx;y}&b=0',
    range('items=0-1'),
    page(
      206,
      'items 0-1/*',
      [0, 1],
      links({
        first: '/unknown?b=1%2C2&a=%7Bx%3By%7D&b=0&offset=0&limit=2',
        next: '/unknown?b=1%2C2&a=%7Bx%3By%7D&b=0&offset=2&limit=2',
      }),
    ),
  ],
  [
    '/cursors?limit=4',
    {},
    page(
      200,
      'items 0-3/*',
      span(0, 3),
      links({
        first: '/cursors?offset=0&limit=4',
        next: '/cursors?cursor=c4&limit=4',
      }),
    ),
  ],
  [
    '/cursors?page=1&perPage=4',
    {},
    page(
      200,
      'items 0-3/*',
      span(0, 3),
      links({
        first: '/cursors?page=1&perPage=4',
        next: '/cursors?page=2&perPage=4',
      }),
    ),
  ],

  // Live collections
  ['/live', range('items=2-'), page(206, 'items 2-2/*', [2], { 'x-total-count': null })],
  ['/live?offset=2', { prefer: 'wait=600' }, page(200, 'items 2-2/*', [2], { 'preference-applied': 'wait' })],
  ['/live', range('items=2-9'), problem(416, 'range_not_satisfiable', /Range/, 'items */2')],

  // Results
  [
    '/envelope?offset=10&limit=5',
    {},
    page(200, 'items 10-10/11', {
      items: [10],
      total: 11,
      offset: 10,
      limit: 5,
      page: 3,
      pageCount: 3,
      links: {
        first: 'ORIGIN/envelope?offset=0&limit=5',
        prev: 'ORIGIN/envelope?offset=5&limit=5',
        last: 'ORIGIN/envelope?offset=10&limit=5',
      },
    }),
  ],
  [
    '/tagged',
    { range: 'items=4-5', origin: 'https://app.test' },
    page(206, 'items 4-5/11', [4, 5], {
      etag: /^"\S{24}"$/,
      'access-control-allow-origin': 'https://app.test',
    }),
  ],
  ['/tagged', { 'if-none-match': '*' }, page(304, 'items 0-10/11', undefined)],
  ['/tagged', { range: 'items=4-5', 'if-range': '"old"' }, all],
  [
    '/tagged',
    { origin: 'https://app.test', 'access-control-request-method': 'GET' },
    page(204, null, undefined, { 'access-control-allow-headers': /^Range, / }),
    { method: 'OPTIONS' },
  ],
  ['/big', {}, page(200, 'items 0-0/870', [{ id: '9223372036854775807' }])],
  ['/cookie', {}, page(200, 'items 0-0/1', [0], { vary: /^Range, .*, Cookie/ })],
  ['/locked', {}, page(401, null, { sign: 'in' }, { 'accept-ranges': null })],
  ['/gone', {}, problem(410, 'cursor_expired', /^Start again\.$/)],
  ['/', range('items=0-4'), page(206, 'items 0-4/11', undefined), { method: 'HEAD' }],
  [
    '/search',
    range('items=-2'),
    page(206, 'items 1-2/3', ['b', 'c']),
    { method: 'POST', body: '["a","b","c"]' },
  ],
]
