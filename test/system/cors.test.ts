import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchBrowser } from '../support/browser.ts'
import { listen, numbers, upTo } from '../support/http.ts'
import { bundle } from '../support/workerd.ts'

const site = await listen(
  () => new Response('<title>site</title>', { headers: { 'content-type': 'text/html' } }),
)
const browser = await launchBrowser()
const page = await browser.newPage()

beforeAll(async () => {
  await page.goto(site.url)
  await page.addScriptTag({
    content: await bundle('src/client.ts', { format: 'iife', globalName: 'client' }),
  })
})
afterAll(() => Promise.all([browser.close(), site.close()]))

const fetchFromSite = (url, init) =>
  page.evaluate(
    ([url, init]) =>
      fetch(url, init).then(
        async (response) => [response.status, response.headers.get('content-range'), await response.json()],
        (error) => error.name,
      ),
    [url, init],
  )
const range = { headers: { range: 'items=2-3' } }

test('an allowed origin reads a Range, an error, and every item', async () => {
  await using api = await listen(
    numbers(11, { cors: { origin: site.url, credentials: true }, defaultLimit: 4 }),
  )
  expect(await fetchFromSite(api.url, { ...range, credentials: 'include' })).toEqual([
    206,
    'items 2-3/11',
    [2, 3],
  ])
  expect(await fetchFromSite(api.url, { headers: { 'x-pageno': 'x' } })).toMatchObject([
    400,
    null,
    { code: 'invalid_parameter' },
  ])
  expect(await page.evaluate(`Array.fromAsync(client.items('${api.url}'))`)).toEqual(upTo(11))
})

test.each([{}, { cors: { origin: 'https://other.test' } }])(
  'with %j the browser reads nothing',
  async (options) => {
    await using api = await listen(numbers(11, options))
    expect([await fetchFromSite(api.url, {}), await fetchFromSite(api.url, range)]).toEqual([
      'TypeError',
      'TypeError',
    ])
  },
)

test("the browser's own cache never mixes up pages", async () => {
  const app = numbers(11, { cors: { origin: '*' }, etag: true, defaultLimit: 2 })
  const statuses = []
  await using api = await listen(async (request) => {
    const response = await app(request)
    statuses.push(response.status)
    return response
  })
  for (const _ of upTo(2)) {
    expect(await fetchFromSite(api.url, {})).toEqual([200, 'items 0-1/11', [0, 1]])
    expect(await fetchFromSite(api.url, {})).toEqual([200, 'items 0-1/11', [0, 1]])
    expect(await fetchFromSite(api.url, range)).toEqual([206, 'items 2-3/11', [2, 3]])
    expect(await fetchFromSite(api.url, { headers: { 'x-pageno': '3' } })).toEqual([
      200,
      'items 4-5/11',
      [4, 5],
    ])
  }
  expect(statuses).toContain(304)
})

test('a redirect takes no key to another origin, and keeps it at home', async () => {
  const cors = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' }
  const echo = (request) => Response.json([request.headers.get('x-api-key')], { headers: cors })
  await using other = await listen(echo)
  await using home = await listen((request) => {
    const location = request.method === 'GET' && new URL(request.url).searchParams.get('to')
    return location ? new Response(null, { status: 302, headers: { ...cors, location } }) : echo(request)
  })
  const via = (to) =>
    page.evaluate(
      (url) => Array.fromAsync(client.items(url, { headers: { 'x-api-key': 'key' } })),
      `${home.url}/?to=${to}`,
    )
  expect([await via(other.url), await via('/')]).toEqual([[null], ['key']])
})
