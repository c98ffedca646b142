import { describe, expect, test } from 'vitest'
import { fromArray } from 'with-pagination'
import { paginated, paginationHeaders } from 'with-pagination/hono'
import { get, linksOf, span, upTo } from '../support/http.ts'
import { workerd } from '../support/workerd.ts'

describe.each(['hono', 'hono4', 'hono47', 'hono40'])('%s', async (name) => {
  const { Hono } = await import(name)
  const { hc } = await import(`${name}/client`)
  const { cors } = await import(`${name}/cors`)
  const { etag, RETAINED_304_HEADERS } = await import(`${name}/etag`)
  const { compress } = await import(`${name}/compress`)
  // The docs say which of their own middleware is unfit.
  const isOld = name === 'hono47' || name === 'hono40'
  const eleven = (_c, page) => fromArray(upTo(11), page)
  const behind = (middleware, handler = eleven, options?) =>
    new Hono().use(middleware).all('/', paginated(handler, options)).fetch

  test('the handler gets the context, and the RPC client gets the items', async () => {
    const app = new Hono().get(
      '/:word',
      paginated((c, page) => fromArray([...c.req.param('word'), c.env.END], page)),
    )
    const client = hc('http://api.test', { fetch: (url, init) => app.request(url, init, { END: '!' }) })
    const response = await client[':word'].$get({ param: { word: 'hono' }, query: { offset: '3' } })
    expect([response.headers.get('content-range'), await response.json()]).toEqual([
      'items 3-4/5',
      ['o', '!'],
    ])
  })

  test.each([false, true])(
    'cookies and no-store that are set before next() are kept; c.res touched: %s',
    async (touch) => {
      const app = behind(async (c, next) => {
        if (touch) c.res.headers.set('x-early', '1')
        c.header('set-cookie', 'a=1', { append: true })
        c.header('set-cookie', 'b=2', { append: true })
        c.header('cache-control', 'no-store')
        await next()
      })
      const { headers } = await get(app)
      expect([headers.getSetCookie(), headers.get('cache-control'), headers.has('x-early')]).toEqual([
        ['a=1', 'b=2'],
        'no-store',
        touch,
      ])
      expect(headers.get('content-type')).toBe('application/json')
    },
  )

  test('each of the calls for a suffix can read the body', async () => {
    const app = new Hono().post(
      '/',
      paginated(async (c, page) => fromArray(await c.req.json(), page)),
    )
    const response = await get(app.fetch, '/', { range: 'items=-2' }, { method: 'POST', body: '[1,2,3]' })
    expect(await response.json()).toEqual([2, 3])
  })

  test('headers that middleware set survive, on pages and errors alike', async () => {
    const set = async (c, next) => {
      c.header('X-Before', 'yes')
      c.header('Vary', 'Cookie')
      c.header('Link', '</terms>; rel="license"')
      c.header('Cache-Control', 'public, max-age=5')
      for (const cookie of ['a=1', 'b=2']) c.header('Set-Cookie', cookie, { append: true })
      await next()
      c.header('X-After', 'yes')
    }
    const page = await get(behind(set), '/?limit=2')
    const own = await get(behind(set, (c) => c.json({}, 401)))
    for (const { headers } of [page, await get(behind(set), '/?limit=x'), own]) {
      expect(Object.fromEntries(headers)).toMatchObject({
        'x-before': 'yes',
        'x-after': 'yes',
        'cache-control': 'public, max-age=5',
      })
      expect(headers.getSetCookie()).toEqual(['a=1', 'b=2'])
    }
    expect(own.status).toBe(401)
    expect(page.headers.get('vary')).toMatch(/^Cookie, Range/)
    expect(Object.keys(linksOf(page))).toEqual(['license', 'first', 'next', 'last'])
    const secret = await get(behind(set, () => ({ items: [], headers: { 'cache-control': 'no-store' } })))
    expect(secret.headers.get('cache-control')).toBe('no-store')
  })

  test('cors: its own expose list does not replace ours', async () => {
    const app = behind(cors({ origin: 'https://app.test', exposeHeaders: ['X-Mine'] }))
    const { headers } = await get(app, '/', { origin: 'https://app.test', range: 'items=0-1' })
    expect(headers.get('access-control-allow-origin')).toBe('https://app.test')
    expect(headers.get('access-control-expose-headers').split(', ')).toEqual([
      'X-Mine',
      ...paginationHeaders().response,
    ])
    expect(headers.get('vary')).toMatch(/Range.*Origin|Origin.*Range/)
  })

  test.skipIf(isOld)('etag: with our tag, a new total is no 304, and a 304 keeps its links', async () => {
    let total = 11
    const retainedHeaders = [...RETAINED_304_HEADERS, ...paginationHeaders().response]
    for (const middleware of [etag(), etag({ retainedHeaders })]) {
      const app = behind(middleware, (_c, page) => fromArray(upTo(total), page), { etag: true })
      const first = await get(app, '/?limit=2')
      const held = { 'if-none-match': first.headers.get('etag') }
      const same = await get(app, '/?limit=2', held)
      expect([same.status, same.headers.get('link')]).toEqual([304, first.headers.get('link')])
      total++
      expect((await get(app, '/?limit=2', held)).status).toBe(200)
    }
  })

  test.skipIf(isOld)('compress: a 200 is compressed, and a 206 is left as it is', async () => {
    const app = behind(compress({ threshold: 0 }))
    const whole = await get(app, '/', { 'accept-encoding': 'gzip' })
    expect(whole.headers.get('content-range')).toBe('items 0-10/11')
    expect(await new Response(whole.body.pipeThrough(new DecompressionStream('gzip'))).json()).toEqual(
      upTo(11),
    )
    expect(await (await get(app, '/', { 'accept-encoding': 'gzip', range: 'items=1-2' })).json()).toEqual([
      1, 2,
    ])
  })

  test.skipIf(isOld)('cache, in workerd: a stored page never answers a request for another', async () => {
    await using worker = await workerd({
      contents: `import { Hono } from '${name}'
        import { cache } from '${name}/cache'
        import { fromArray } from 'with-pagination'
        import { paginated, paginationHeaders } from 'with-pagination/hono'
        let calls = 0
        const route = (headers) => paginated((c, page) => {
          c.header('x-call', String(++calls))
          return { ...fromArray([...Array(11).keys()], page), headers }
        }, { defaultLimit: 3 })
        export default new Hono()
          .use(cache({ cacheName: 'pages', wait: true, vary: paginationHeaders().request }))
          .get('/public', route({ 'cache-control': 'public, max-age=60' }))
          .get('/default', route())`,
    })
    const ask = async (path, headers = {}) => {
      const response = await fetch(worker.url + path, { headers })
      return [response.headers.get('x-call'), await response.json()]
    }
    expect([await ask('/public'), await ask('/public')]).toEqual([
      ['1', upTo(3)],
      ['1', upTo(3)],
    ])
    expect(await ask('/public', { range: 'items=4-5' })).toEqual(['2', span(4, 5)])
    expect(await ask('/public', { 'x-pageno': '2' })).toEqual(['3', span(3, 5)])
    expect([await ask('/default'), await ask('/default')]).toEqual([
      ['4', upTo(3)],
      ['5', upTo(3)],
    ])
  })
})
