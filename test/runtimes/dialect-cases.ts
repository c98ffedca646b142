// The other dialects and formats, as request and response. `/` holds the 11 items 0 to 10.
import { span } from '../support/http.ts'
import { links, page, problem, third } from './expected.ts'

const paging = (no, size, count, total) => ({
  'x-paging-pageno': no,
  'x-paging-pagesize': size,
  'x-paging-pagecount': count,
  'x-paging-totalrecordcount': total,
})
const v4Error = (code, message) => page(400, null, { error: { code, message } }, { 'odata-version': '4.0' })
const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8'
const XML = '<?xml version="1.0" encoding="UTF-8"?><items><item>0</item><item>1</item></items>'
const asXml = (type) =>
  page(200, 'items 0-1/2', XML, { 'content-type': `${type}; charset=utf-8`, vary: /Accept/ })
const asJson = page(200, 'items 0-1/2', [0, 1], { 'content-type': 'application/json' })

export const dialectCases = [
  // Paging headers
  ['/?pageNo=3&pageSize=2', {}, page(200, 'items 4-5/11', [4, 5], paging('3', '2', '6', '11'))],
  [
    '/',
    { 'x-pageno': '3', 'x-pagesize': '2' },
    page(200, 'items 4-5/11', [4, 5], paging('3', '2', '6', '11')),
  ],
  ['/?pageno=3', { 'x-pageno': '1', 'x-pagesize': '2, 2' }, third],
  ['/?pageSize=2', { 'x-pageno': '3' }, third],
  ['/?page=3&pageSize=2', {}, third],
  ['/empty?pageNo=1', {}, page(200, 'items */0', [], paging('1', '50', '0', '0'))],
  ['/unknown?pageSize=1', {}, page(200, 'items 0-0/*', [0], paging('1', '1', null, null))],
  ['/', { 'x-pageno': 'x' }, problem(400, 'invalid_parameter', /^X-PageNo/)],
  [
    '/',
    { 'x-pageno': '2', range: 'items=0-4' },
    problem(400, 'conflicting_parameters', /Range and X-PageNo/),
  ],

  // react-admin, json-server and refine
  ['/?range=[4,5]', { range: 'admin/posts=4-5' }, third],
  ['/envelope?range=%5B4%2C+5%5D', {}, third],
  ['/empty?range=[0,9]', { range: 'posts=0-9' }, page(200, 'items */0', [])],
  [
    '/unknown?range=[0,1]',
    {},
    page(
      200,
      'items 0-1/*',
      [0, 1],
      links({
        first: '/unknown?range=%5B0%2C1%5D',
        next: '/unknown?range=%5B2%2C3%5D',
      }),
    ),
  ],
  ['/small?range=[0,3]', {}, problem(400, 'limit_too_large', /range.*at most 3/)],
  ['/?range=[5,4]', {}, problem(400, 'invalid_parameter', /^range/)],
  ['/?range=[5]', {}, problem(400, 'invalid_parameter', /^range/)],
  ['/envelope?_start=4&_end=6', {}, third],
  ['/?_start=4&_limit=2', {}, third],
  ['/?_page=3&_limit=2', {}, third],
  [
    '/unknown?_end=2',
    {},
    page(
      200,
      'items 0-1/*',
      [0, 1],
      links({
        first: '/unknown?_start=0&_end=2',
        next: '/unknown?_start=2&_end=4',
      }),
    ),
  ],
  ['/small?_start=0&_end=4', {}, problem(400, 'limit_too_large', /_end.*at most 3/)],
  ['/?_start=4&_end=3', {}, problem(400, 'invalid_parameter', /^_end/)],
  ['/?_start=4&offset=3', {}, problem(400, 'conflicting_parameters', /offset and _start/)],

  // OData
  [
    '/?$skip=4&$top=2',
    {},
    page(
      200,
      'items 4-5/11',
      { '@odata.context': '$metadata#items', value: [4, 5] },
      { 'odata-version': '4.0' },
    ),
  ],
  [
    '/?%24SKIP=4&%24top=2&$count=True',
    {},
    page(200, 'items 4-5/11', { '@odata.context': '$metadata#items', '@odata.count': 11, value: [4, 5] }),
  ],
  [
    '/?$top=0',
    {},
    page(200, 'items */11', { '@odata.context': '$metadata#items', '@odata.count': 11, value: [] }),
  ],
  [
    '/small?$top=5',
    {},
    page(200, 'items 0-2/11', {
      '@odata.context': '$metadata#small',
      value: [0, 1, 2],
      '@odata.nextLink': 'ORIGIN/small?$skip=3&$top=2',
    }),
  ],
  [
    '/small?$select=id',
    {},
    page(200, 'items 0-2/11', {
      '@odata.context': '$metadata#small',
      value: [0, 1, 2],
      '@odata.nextLink': 'ORIGIN/small?$select=id&$skip=3',
    }),
  ],
  [
    '/',
    { prefer: 'respond-async, odata.maxpagesize=2' },
    page(
      200,
      'items 0-1/11',
      { '@odata.context': '$metadata#items', value: [0, 1], '@odata.nextLink': 'ORIGIN/?$skip=2' },
      { 'preference-applied': 'odata.maxpagesize=2' },
    ),
  ],
  [
    '/cursors?$skiptoken=c4&$top=5',
    { prefer: 'odata.maxpagesize=2' },
    page(200, null, {
      '@odata.context': '$metadata#cursors',
      value: [4, 5],
      '@odata.nextLink': 'ORIGIN/cursors?$skiptoken=c6&$top=3',
    }),
  ],
  [
    '/small?$inlinecount=AllPages',
    {},
    page(200, 'items 0-2/11', {
      d: { results: [0, 1, 2], __count: '11', __next: 'ORIGIN/small?$inlinecount=AllPages&$skip=3' },
    }),
  ],
  [
    '/',
    { maxdataserviceversion: '2.0' },
    page(200, 'items 0-10/11', { d: { results: span(0, 10) } }, { dataserviceversion: '2.0' }),
  ],
  [
    '/fifteen/$count',
    { range: 'items=0-1' },
    page(200, 'items */15', '15', { 'content-type': /^text\/plain/ }),
  ],
  ['/empty/%24count', {}, page(200, 'items */0', '0')],
  [
    '/unknown/$count',
    {},
    v4Error(
      'total_unknown',
      '$count is unknown, because this collection is not counted. Follow the next links.',
    ),
  ],
  ['/?$count=yes', {}, v4Error('invalid_parameter', '$count must be true or false, got "yes".')],
  [
    '/?$inlinecount=some',
    {},
    page(400, null, {
      error: {
        code: 'invalid_parameter',
        message: { lang: 'en', value: '$inlinecount must be allpages or none, got "some".' },
      },
    }),
  ],
  ['/', { prefer: 'count=exact' }, page(200, 'items 0-10/11', span(0, 10))],

  // JSON:API
  ['/?page[offset]=4', {}, page(200, 'items 0-10/11', span(0, 10))],
  [
    '/jsonapi?page[number]=2&page%5Bsize%5D=10',
    {},
    page(
      200,
      'items 10-10/11',
      {
        data: [10],
        meta: { total: 11 },
        links: {
          first: 'ORIGIN/jsonapi?page%5Bnumber%5D=1&page%5Bsize%5D=10',
          prev: 'ORIGIN/jsonapi?page%5Bnumber%5D=1&page%5Bsize%5D=10',
          last: 'ORIGIN/jsonapi?page%5Bnumber%5D=2&page%5Bsize%5D=10',
        },
      },
      { 'content-type': 'application/vnd.api+json' },
    ),
  ],
  [
    '/jsonapi',
    { accept: 'application/json;q=0.5, application/vnd.api+json' },
    page(200, 'items 0-10/11', span(0, 10)),
  ],
  [
    '/jsonapi?page[size]=x',
    {},
    {
      ...problem(400, 'invalid_parameter', /^page\[size\]/),
      headers: { 'content-type': 'application/vnd.api+json' },
    },
  ],

  // Formats
  ['/', { accept: BROWSER }, page(200, 'items 0-10/11', span(0, 10))],
  ['/xml', { accept: 'application/xml' }, asXml('application/xml')],
  ['/xml', { accept: 'application/json;q=0.5, Text/XML' }, asXml('text/xml')],
  ['/xml', { accept: '*/*, application/xml' }, asXml('application/xml')],
  ['/xml', { accept: '*/*' }, asJson],
  ['/xml', { accept: 'application/json, application/xml' }, asJson],
  ['/xml', { accept: 'application/xml;q=0' }, asJson],
  ['/xml', { accept: 'image/png' }, asJson],
]
