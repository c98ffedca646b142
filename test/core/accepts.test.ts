// What an endpoint says that it accepts, and requests that could be taken for other ones.
import { describe, expect, test } from 'vitest'
import { fromArray, paginate, withPagination } from 'with-pagination'
import { defaultDialects, jsonApi, odata, plain, range, reactAdmin } from 'with-pagination/dialects'
import { get, linksOf, numbers, span, upTo, walk } from '../support/http.ts'

const json = async (...request) => (await get(...request)).json()

describe('allowParams', () => {
  const strict = numbers(100, { allowParams: ['country'] })
  const sorted = numbers(100, { allowParams: [], sortable: ['name'] })

  test.each([
    [strict, 'page=2&size=20', 'size'],
    [strict, 'skip=20&limit=10', 'skip'],
    [strict, 'sort=name', 'sort'],
    [strict, 'Country=NO', 'Country'],
    [strict, 'country[]=NO', 'country[]'],
    [sorted, 'sortBy=name', 'sortBy'],
    [sorted, 'sort=name&direction=up', 'direction'],
    [sorted, 'direction=desc', 'direction'],
    [sorted, '_order=desc', '_order'],
  ])('%#: %$ names what is unknown', async (app, query, name) => {
    const { status, code, detail } = await json(app, `/?${query}`)
    expect([status, code]).toEqual([400, 'unknown_parameter'])
    expect(detail).toContain(`the parameter "${name}".`)
  })

  test.each([
    ['limti', 'limit'],
    ['ofset', 'offset'],
    ['items_per_pgae', 'itemsPerPage'],
    ['rows_per_page', 'rowsPerPage'],
    ['pageNum', 'pageNo'],
    ['countrycode', 'countryCode'],
    ['sortBy', 'sort'],
    ['size', 'page_size'],
    ['name', undefined],
    ['x', undefined],
    ['-', undefined],
  ])('%s is taken for %s, as that is really spelt', async (name, meant) => {
    const { detail } = await json(
      numbers(9, { allowParams: ['countryCode'], sortable: ['id'] }),
      `/?${name}=1`,
    )
    expect(/Did you mean "(.*)"\?/.exec(detail)?.[1]).toBe(meant)
  })

  test.each([
    [{}, '?offset=50&limit=50'],
    [{ dialects: [plain({ offset: 'skip', limit: 'pageLength' })], defaultLimit: 5 }, '?skip=5&pageLength=5'],
    [{ dialects: [odata()] }, '?$skip=50'],
  ])('with %j it shows a way to page that works', async (options, query) => {
    const app = numbers(100, { ...options, allowParams: [] })
    expect(await (await get(app, '/?colour=red')).text()).toContain(`To page, send a query like ${query}.`)
    expect((await get(app, `/${query}`)).headers.get('content-range')).toMatch(/^items 50?-/)
  })

  test('an endpoint that pages by cursor shows no offset', async () => {
    expect((await json(numbers(9, { allowParams: [], pagesBy: 'cursor' }), '/?after=1')).detail).toBe(
      'This endpoint does not read the parameter "after". To page, follow the next link of each response.',
    )
  })

  test.each(['$orderby=name', '$top=1&$filter=a eq 1', '$select=a'])(
    'OData: %s is refused',
    async (query) => {
      expect((await json(strict, `/?${query}`)).error.code).toBe('unknown_parameter')
    },
  )

  test.each([
    [strict, 'country=NO&LIMIT=5&other='],
    [strict, '$top=5&$count=true'],
    [strict, '$inlinecount=allpages'],
    [strict, 'pageNo=2&pageSize=5'],
    [sorted, 'sort=name&direction=desc'],
    [sorted, '_sort=name&_order=desc&_start=0&_end=5'],
    [sorted, '$orderby=name'],
  ])('%#: what is read is allowed, in each link too', async (app, query) => {
    expect((await walk(app, `/?${query}`)).length).toBeGreaterThan(0)
  })

  test("what a user's dialect reads is allowed", async () => {
    const dialects = [{ readQuery: (input) => ({ offset: input.integer(['from']) }) }]
    expect(await json(numbers(3, { allowParams: [], dialects }), '/?from=2')).toEqual([2])
  })

  test.each(['size=L', 'skip=drafts', 'direction=a&direction=b&sort=name'])(
    "without it, %s is the handler's",
    async (query) => {
      const response = await get(numbers(100, { sortable: ['name'] }), `/?${query}`)
      expect(await response.json()).toEqual(upTo(50))
      expect(linksOf(response).next).toContain(query)
    },
  )
})

describe('pagesBy: cursor', () => {
  const upstream = (options = {}, more = {}) =>
    withPagination(
      (_, { cursor = 0, limit }) => {
        const end = Number(cursor) + limit
        return {
          items: upTo(25).slice(Number(cursor), end),
          total: 25,
          next: end < 25 ? `${end}` : null,
          ...more,
        }
      },
      { pagesBy: 'cursor', defaultLimit: 10, dialects: [...defaultDialects, jsonApi()], ...options },
    )

  test.each([
    ['offset=20'],
    ['page=2'],
    ['_start=1&_end=5'],
    ['range=[10,19]'],
    ['$skip=1'],
    ['page[number]=2'],
    ['', { range: 'items=10-19' }],
    ['', { range: 'items=-5' }],
    ['', { 'x-pageno': '2' }],
  ])('%s %o is a 400', async (query, headers) => {
    const response = await get(upstream(), `/?${query}`, headers)
    expect([response.status, await response.text()]).toEqual([
      400,
      expect.stringMatching(/invalid_offset.*Follow the next links/),
    ])
  })

  test.each([
    [''],
    ['offset=0'],
    ['page=1&per_page=10'],
    ['_page=1'],
    ['pageNo=1&pageSize=10'],
    ['range=[0,9]'],
    ['$skip=0'],
    ['page[number]=1'],
    ['', { range: 'items=0-9' }],
  ])('%s %o starts a walk, and no link has an offset', async (query, headers) => {
    const pages = await walk(upstream(), `/?${query}`, 'next', headers)
    expect(pages.flatMap((page) => page.value ?? page.data ?? page)).toEqual(upTo(25))
    const { first, next, ...others } = linksOf(await get(upstream(), `/?${query}`, headers))
    expect(others).toEqual({})
    expect(first + next).not.toMatch(/offset|[?&]_?page=|pageNo|number|range|skip=/)
    expect((await get(upstream(), first)).headers.get('content-range')).toBe('items 0-9/25')
  })

  test('more items and no way to them is a TypeError', async () => {
    await expect(get(upstream({}, { next: undefined }))).rejects.toThrow(/next must be a new cursor/)
    await expect(get(upstream({ dialects: [reactAdmin()] }))).rejects.toThrow(
      /dialects must be able to link by cursor/,
    )
  })
})

test('pagesBy: offset refuses a cursor, and links by offset whatever the handler gives', async () => {
  const app = withPagination(
    (_, page) => ({ ...fromArray(upTo(9), { ...page, cursor: undefined }), next: 'n', prev: 'p' }),
    { pagesBy: 'offset' },
  )
  expect(await json(app, '/?cursor=20')).toMatchObject({
    code: 'invalid_cursor',
    detail: expect.stringMatching(/by offset/),
  })
  expect((await json(app, '/?$skiptoken=20')).error.message).toMatch(/^\$skiptoken/)
  expect((await get(app, '/?offset=2&limit=2')).headers.get('link')).not.toContain('cursor')
})

test.each([[{ pagesBy: 'page' }], [{ allowParams: 'country' }]])('%o is a TypeError', (options) => {
  expect(() => numbers(1, options)).toThrow(new RegExp(`${Object.keys(options)[0]} must be`))
})

test.each([
  ['_page=2&_per_page=10', {}, '_page=3&_per_page=10'],
  ['page=2&itemsPerPage=10', {}, 'page=3&itemsPerPage=10'],
  ['page=2&per-page=10', {}, 'page=3&per-page=10'],
  ['page=2&pageSize=10', {}, 'page=3&pageSize=10'],
  ['offset=10&_limit=10', {}, 'offset=20&_limit=10'],
  ['pageNo=2&limit=10', {}, 'pageNo=3&limit=10'],
  ['page=2', { 'x-pagesize': '10' }, 'page=3&per_page=10'],
  ['offset=10', { 'x-pagesize': '10', 'x-pageno': '1' }, 'offset=20&limit=10'],
  ['page=2&limit=10', { 'x-pagesize': '5' }, 'page=3&limit=10'],
])('%s %o is rows 11 to 20', async (query, headers, next) => {
  const response = await get(numbers(200), `/?${query}`, headers)
  expect([await response.json(), linksOf(response).next]).toEqual([span(10, 19), `http://api.test/?${next}`])
})

test('X-PageSize is the size of pageNo, so another size beside it is a 400', async () => {
  const response = await get(numbers(200), '/?pageNo=2&limit=10', { 'x-pagesize': '5' })
  expect([response.status, (await response.json()).code]).toEqual([400, 'conflicting_parameters'])
})

test('one line serves size, skip and sortBy', async () => {
  const app = withPagination(
    (_, page) =>
      fromArray(
        upTo(99).map((id) => ({ id })),
        page,
      ),
    {
      allowParams: [],
      sortable: ['id'],
      dialects: [plain({ pageSize: 'size', offset: 'skip', sort: 'sortBy' }), range()],
    },
  )
  expect(await json(app, '/?page=2&size=1')).toEqual([{ id: 1 }])
  expect(await json(app, '/?skip=20&limit=1&sortBy=id&sortOrder=desc')).toEqual([{ id: 78 }])
})

test.each([
  ['/?page=abc', {}, 1, '1 or more'],
  ['/?page=-1', {}, 0, '0 or more'],
  ['/?_page=x', {}, 0, '1 or more'],
  ['/', { 'x-pageno': 'x' }, 1, '1 or more'],
])('%s %o gives the true rule', async (url, headers, firstPage, rule) => {
  expect(await json(numbers(1, { firstPage }), url, headers)).toMatchObject({
    title: 'Bad Request',
    detail: expect.stringContaining(rule),
  })
})

test.each([
  ['cursor=a', {}, {}, false],
  ['cursor=a', { prefer: 'return=minimal, count=exact' }, {}, true],
  ['cursor=a', { prefer: 'count=exact' }, { count: false }, false],
  ['cursor=a', { prefer: 'count=exact' }, { dialects: [plain()] }, true],
  ['$skiptoken=a&$inlinecount=allpages', {}, {}, true],
  ['$skiptoken=a', {}, { dialects: [odata()] }, false],
])('%s %o %o wants a total: %s', async (query, headers, options, wanted) => {
  const app = withPagination((_, page) => ({ items: [], total: page.wantsTotal ? 7 : null }), options)
  const response = await get(app, `/?${query}`, headers)
  expect(response.headers.get('x-total-count')).toBe(wanted ? '7' : null)
  expect(response.headers.get('vary')).toContain('Prefer')
})

test('an envelope function can read the bare cursors, and one that spreads sends what it always did', async () => {
  const app = (envelope) =>
    withPagination((_, { cursor }) => ({ items: [cursor], next: cursor ? null : ' a&b' }), { envelope })
  const bare = app(({ items, next, prev }) => ({ items, next, prev }))
  const { next, prev } = await json(bare)
  expect(prev).toBe(null)
  expect(await json(bare, `/?cursor=${encodeURIComponent(next)}`)).toEqual({
    items: [' a&b'],
    next: null,
    prev: null,
  })
  expect(await json(app((envelope) => ({ ...envelope })))).toEqual(await json(app(true)))
  expect(await json(app((envelope) => envelope))).not.toHaveProperty('next')
})

describe("a handler's mistakes", () => {
  test('an empty page with more after it does not end the walk', async () => {
    const app = withPagination((_, { offset }) => ({ items: offset === 20 ? [1] : [], hasMore: offset < 20 }))
    expect(await walk(app, '/?limit=10')).toEqual([[], [], [1]])
  })

  test.each([
    [{ items: [1, Promise.resolve(2)] }, /each item must be awaited/],
    [{ items: [1], next: 'a' }, /next must be a new cursor/],
    [{ items: [], next: 'a', hasMore: true }, /next must be a new cursor/],
  ])('%o is a TypeError', async (result, message) => {
    await expect(
      get(
        withPagination(() => result),
        '/?cursor=a',
      ),
    ).rejects.toThrow(message)
  })

  test.each([
    [{ url: '/', headers: {} }],
    [{ request: new Request('http://api.test'), url: new URL('http://api.test') }],
    [undefined],
  ])('what is no Request is a TypeError that says what to pass: %#', async (request) => {
    for (const options of [{}, { cors: { origin: '*' } }]) {
      await expect(paginate(request, () => ({ items: [] }), options)).rejects.toThrow(
        /request must be a Fetch API Request/,
      )
    }
  })
})

describe("the handler's own validators", () => {
  const DATE = 'Thu, 01 Jan 2026 00:00:00 GMT'
  const app = (headers, etag) =>
    withPagination((_, page) => ({ ...fromArray(upTo(9), page), headers }), { etag })
  test.each([
    [{ etag: '"v2"' }, { 'if-range': '"v1"' }, 200],
    [{ etag: '"v2"' }, { 'if-range': '"v2"' }, 206],
    [{ etag: 'W/"v2"' }, { 'if-range': 'W/"v2"' }, 200],
    [{ 'last-modified': DATE }, { 'if-range': DATE }, 206],
    [{ 'last-modified': DATE }, { 'if-range': DATE.replace('26', '25') }, 200],
    [{ etag: '"v2"' }, { 'if-match': '"v1"' }, 412],
    [{ etag: '"v2"' }, { 'if-match': 'W/"v2"' }, 412],
    [{ etag: '"v2"' }, { 'if-match': '"v1", "v2"' }, 206],
    [{ etag: '"v2"' }, { 'if-match': '*' }, 206],
  ])('%o with %o is %i, with or without the option', async (own, asked, status) => {
    for (const etag of [false, true]) {
      expect((await get(app(own, etag), '/', { range: 'items=2-3', ...asked })).status).toBe(status)
    }
  })

  test('If-Match is checked against our own tags too', async () => {
    const tagged = numbers(9, { etag: true })
    const tag = (await get(tagged)).headers.get('etag')
    expect((await get(tagged, '/', { 'if-match': tag, range: 'items=1-2' })).status).toBe(206)
    expect(await json(tagged, '/?limit=1', { 'if-match': tag })).toMatchObject({
      status: 412,
      code: 'precondition_failed',
    })
  })
})
