import { expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { get, numbers, span, upTo } from '../support/http.ts'

const options = { etag: true, defaultLimit: 3 }
const app = numbers(11, options)
const serving = (items, headers?) =>
  withPagination((_, page) => ({ ...fromArray(items, page), headers }), options)
const tagOf = async (...args) => (await get(...args)).headers.get('etag')
const range = 'items=5-6'

test('the tag covers the items, the position and the total', async () => {
  const zeros = (count) => serving(Array(count).fill(0))
  const tags = [
    await tagOf(zeros(11), '/', { range }),
    await tagOf(zeros(12), '/', { range }),
    await tagOf(zeros(11), '/', { range: 'items=6-7' }),
    await tagOf(app, '/', { range }),
  ]
  expect(new Set(tags).size).toBe(4)
  expect(tags[0]).toMatch(/^"[\w+/]{24}"$/)
  expect(await tagOf(zeros(11), '/', { range }, { method: 'HEAD' })).toBe(tags[0])
  expect(await tagOf(numbers(11))).toBe(null)
})

test.each([
  ['TAG', 304],
  ['W/TAG', 304],
  ['"a,b", TAG', 304],
  ['*', 304],
  ['"other"', 206],
  ['"*"', 206],
])('If-None-Match: %s gives %i', async (header, status) => {
  const held = header.replace('TAG', await tagOf(app, '/', { range }))
  expect((await get(app, '/', { range, 'if-none-match': held })).status).toBe(status)
})

test('a 304 keeps the paging headers', async () => {
  const first = await get(app)
  const again = await get(app, '/', { 'if-none-match': first.headers.get('etag') })
  expect([again.status, await again.text()]).toEqual([304, ''])
  expect([...again.headers]).toEqual([...first.headers].filter(([name]) => name !== 'content-type'))
})

test("errors, a POST and the handler's own response are not conditional", async () => {
  const any = { 'if-none-match': '*' }
  const refused = await get(app, '/', { ...any, range: 'items=20-' })
  expect([refused.status, refused.headers.get('etag')]).toEqual([416, null])
  expect((await get(app, '/', any, { method: 'POST' })).status).toBe(200)
  const own = new Response('mine')
  expect(
    await get(
      withPagination(() => own, options),
      '/',
      any,
    ),
  ).toBe(own)
})

test('If-Range gives the range only to a client whose copy is current', async () => {
  const answer = async (to, validator, asked = range) => {
    const response = await get(to, '/', { range: asked, 'if-range': validator })
    return [response.status, response.headers.get('content-range'), await response.json()]
  }
  const part = [206, 'items 5-6/11', span(5, 6)]
  const whole = [200, 'items 0-2/11', upTo(3)]
  const tag = await tagOf(app, '/', { range })
  expect(await answer(app, tag)).toEqual(part)
  expect(await answer(app, await tagOf(app))).toEqual(part)
  expect(await answer(app, `W/${tag}`)).toEqual(whole)
  expect(await answer(app, await tagOf(numbers(12, options)))).toEqual(whole)
  expect(await answer(app, '"old"', 'items=20-')).toEqual(whole)

  const date = 'Sat, 19 Dec 2026 10:00:00 GMT'
  const versioned = serving(upTo(11), { etag: '"v7"', 'last-modified': date })
  expect(await answer(app, date)).toEqual(whole)
  expect(await answer(versioned, date)).toEqual(part)
  expect(await answer(versioned, date.replace('19', '20'))).toEqual(whole)
  expect(await answer(versioned, '"v7"')).toEqual(part)
  expect(await answer(serving(upTo(11), { etag: 'W/"v7"' }), 'W/"v7"')).toEqual(whole)
})

test.each(['"v7"', 'W/"v7"', 'v7'])("the handler's own tag %s is honoured", async (etag) => {
  const response = await get(serving(upTo(11), { etag }), '/', { 'if-none-match': etag })
  expect([response.status, response.headers.get('etag')]).toEqual([304, etag])
})
