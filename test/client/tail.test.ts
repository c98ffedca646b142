import { createServer } from 'node:http'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { tail } from 'with-pagination/client'
import { webApiPagination } from 'with-pagination/presets'
import { listen, upTo } from '../support/http.ts'
import { dropping } from './support.ts'

/** Starts with six items, gains one each time a reader finds nothing, and is done at twelve. */
function growing(options = {}, byCursor = false) {
  let count = 6
  return withPagination(
    (_, page) => {
      const offset = page.cursor ? Number(page.cursor) : page.offset
      const { items, total } = fromArray(upTo(count), { ...page, offset, cursor: undefined })
      const done = count === 12
      if (items.length === 0 && !done) count++
      return { items, total, done, next: byCursor ? `${offset + items.length}` : undefined }
    },
    { maxLimit: 4, ...options, longPoll: { timeoutMs: 5000, intervalMs: 2 } },
  )
}

describe.each([
  ['by offset', () => growing()],
  ['by cursor', () => growing({}, true)],
  ['without Range', () => dropping(growing(), 'range')],
  ['without Link', () => dropping(growing(), '', 'link')],
  ['without either', () => dropping(growing(), 'range', 'link')],
  ['with webApiPagination', () => growing({ ...webApiPagination(), maxLimit: 4 })],
])('%s', (_, makeApp) => {
  test.each([
    [{}, 0],
    [{ offset: 3 }, 3],
    [{ last: 5 }, 1],
    [{ last: 99 }, 0],
    [{ last: 0 }, 6],
  ])('%o gives each item once, until it is done', async (init, first) => {
    await using server = await listen(makeApp())
    expect(await Array.fromAsync(tail(server.url, init))).toEqual(upTo(12).slice(first))
  })
})

test('it resumes after a reset, a body cut short and a 5xx', async () => {
  const app = growing()
  let requests = 0
  await using server = await listen(
    createServer(async (request, response) => {
      const fault = { 2: 'reset', 4: 'cut', 6: 'busy' }[++requests]
      if (fault === 'reset') return request.socket.destroy()
      if (fault === 'busy') return response.writeHead(503).end()
      const answer = await app(new Request(server.url + request.url, { headers: request.headers }))
      const body = await answer.text()
      response.writeHead(answer.status, Object.fromEntries(answer.headers))
      return fault ? response.write(body.slice(0, -1), () => response.destroy()) : response.end(body)
    }),
  )
  expect(await Array.fromAsync(tail(server.url))).toEqual(upTo(12))
  expect(requests).toBeGreaterThan(6)
})

test('an abort ends it quietly, in the middle of a wait', async () => {
  const stop = new AbortController()
  const app = withPagination(
    (_, page) => {
      if (page.offset < 2) return fromArray([0, 1], page)
      // The client has asked for more, and gets no answer.
      stop.abort()
      return new Promise(() => {})
    },
    { longPoll: true },
  )
  await using server = await listen(app)
  expect(await Array.fromAsync(tail(server.url, { signal: stop.signal }))).toEqual([0, 1])
})

test('it fails on a 4xx, on a live page with no way on, and on bad options', async () => {
  await using server = await listen(
    withPagination((_, page) => ({ items: [page.cursor], next: page.cursor ? null : 'c' }), {
      longPoll: true,
    }),
  )
  await expect(Array.fromAsync(tail(`${server.url}/?limit=x`))).rejects.toMatchObject({
    code: 'invalid_parameter',
  })
  await expect(Array.fromAsync(tail(server.url))).rejects.toThrow(/gave no cursor/)
  await expect(Array.fromAsync(tail(server.url, { last: 1 }))).rejects.toMatchObject({
    code: 'total_unknown',
  })
  await expect(Array.fromAsync(tail(server.url, { last: 1, offset: 1 }))).rejects.toThrow(TypeError)
  await expect(Array.fromAsync(tail('no url'))).rejects.toThrow(TypeError)
})

describe('it never spins', () => {
  afterEach(() => vi.useRealTimers())

  /** The times of the requests in two minutes, when each is answered at once. */
  async function requestTimes(answer) {
    vi.useFakeTimers({ now: 0 })
    const times = []
    const stop = new AbortController()
    const following = Array.fromAsync(
      tail('http://api.test/', {
        signal: stop.signal,
        fetch: async () => times.push(Date.now()) && answer(),
      }),
    )
    await vi.advanceTimersByTimeAsync(120_000)
    stop.abort()
    await following
    expect(vi.getTimerCount()).toBe(0)
    return times
  }
  const busy = (status, after) => () => new Response(null, { status, headers: { 'retry-after': after() } })

  test('on a server that does not wait', async () => {
    expect((await requestTimes(() => new Response(null, { status: 416 }))).slice(0, 3)).toEqual([
      0, 1000, 2000,
    ])
  })

  test.each([
    ['a network error', () => Promise.reject(new TypeError('down'))],
    ['Retry-After: 0', busy(503, () => '0')],
  ])('but backs off after %s', async (_, answer) => {
    const times = await requestTimes(answer)
    expect(times[1]).toBeGreaterThanOrEqual(250)
    expect(times.length).toBeGreaterThan(6)
    expect(times.length).toBeLessThan(11)
  })

  test.each([
    [busy(429, () => '50'), [0, 50_000, 100_000]],
    [busy(503, () => new Date(Date.now() + 50_000).toUTCString()), [0, 50_000, 100_000]],
    [busy(503, () => '99999999999'), [0]],
  ])('and obeys Retry-After: %#', async (answer, expected) => {
    expect(await requestTimes(answer)).toEqual(expected)
  })

  test('and reads a date in the form of asctime as GMT, in any time zone', async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo')
    onTestFinished(() => void vi.unstubAllEnvs())
    const asctime = () =>
      new Date(Date.now() + 50_000)
        .toUTCString()
        .replace(/(\w+), (\d+) (\w+) (\d+) (\S+) GMT/, '$1 $3 $2 $5 $4')
    expect(await requestTimes(busy(503, asctime))).toEqual([0, 50_000, 100_000])
  })
})
