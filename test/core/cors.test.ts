import { expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { get, listen, numbers } from '../support/http.ts'

const origin = 'https://app.test'
const allows = (response) =>
  Object.fromEntries([...response.headers].filter(([name]) => name.includes('-allow-')))
const preflight = (app, from, headers = {}) =>
  get(app, '/', { origin: from, 'access-control-request-method': 'POST', ...headers }, { method: 'OPTIONS' })

test('without the option, no origin is allowed', async () => {
  expect(allows(await get(numbers(3), '/', { origin }))).toEqual({})
  expect(allows(await preflight(numbers(3), origin))).toEqual({})
})

test('a preflight allows every header that the dialects read, and calls no handler', async () => {
  const app = withPagination(() => expect.unreachable(), { cors: { origin, maxAge: 5 } })
  const response = await preflight(app, origin, { 'access-control-request-headers': 'authorization,range' })
  expect([response.status, response.headers.get('access-control-max-age')]).toEqual([204, '5'])
  expect(allows(response)).toEqual({
    'access-control-allow-origin': origin,
    'access-control-allow-methods': 'POST',
    'access-control-allow-headers': `${(await get(numbers(1))).headers.get('vary')}, authorization`,
  })
  expect(allows(await preflight(app, 'https://other.test'))).toEqual({})
})

test.each([
  [origin, origin, origin],
  [origin, 'https://app.test.evil.test', null],
  [origin, 'null', null],
  [['capacitor://localhost', origin], origin, origin],
  [(from) => from.endsWith('.test'), origin, origin],
  [async () => false, origin, null],
  [() => true, '', null],
  ['*', origin, '*'],
  ['*', '', '*'],
])('origin %s answers %j with %j', async (option, from, allowed) => {
  const { headers } = await get(numbers(3, { cors: { origin: option } }), '/', { origin: from })
  expect(headers.get('access-control-allow-origin')).toBe(allowed)
  expect(headers.get('vary')).toMatch(option === '*' ? /^Range(?!.*Origin)/ : /^Range.*, Origin$/)
})

test("errors and the handler's own responses can be read too", async () => {
  await using upstream = await listen(() => new Response('no', { status: 401 }))
  const cors = { origin, credentials: true }
  const responses = [
    await get(numbers(3, { cors }), '/?limit=x', { origin }),
    await get(numbers(3, { cors }), '/', { origin, range: 'items=5-' }),
    await get(
      withPagination(() => fetch(upstream.url), { cors }),
      '/',
      { origin },
    ),
  ]
  expect(responses.map(({ status }) => status)).toEqual([400, 416, 401])
  for (const response of responses) {
    expect(allows(response)).toEqual({
      'access-control-allow-origin': origin,
      'access-control-allow-credentials': 'true',
    })
  }
  expect(await responses[2].text()).toBe('no')
})

test("a handler's own wildcard gains no credentials", async () => {
  const headers = { 'access-control-allow-origin': '*' }
  const app = withPagination(() => ({ items: [], headers }), { cors: { origin, credentials: true } })
  expect(allows(await get(app, '/', { origin }))).toEqual(headers)
})

test.each([
  [{ origin: '*', credentials: true }, /credentials must be .*false with "\*"/],
  [{ origin: [origin, '*'], credentials: true }, /credentials/],
  [{ origin: 'https://app.test/' }, /origin must be .*got "https:\/\/app.test\/"/],
  [{ origin: 'https://*.app.test' }, /origin must be/],
  [{ origin: 'app.test' }, /origin must be/],
  [{}, /origin must be .*got undefined/],
  [true, /cors must be { origin }/],
  [{ origin, allowHeaders: [] }, /allowHeaders/],
])('cors: %j is refused', (cors, message) => {
  expect(() => numbers(1, { cors })).toThrow(message)
})
