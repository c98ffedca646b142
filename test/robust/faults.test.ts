import { Hono } from 'hono'
import { afterEach, expect, test, vi } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { fromD1, fromKV, fromR2 } from 'with-pagination/cloudflare'
import { paginated } from 'with-pagination/hono'
import { fromSql } from 'with-pagination/sql'
import { get, listen } from '../support/http.ts'

const SECRET = 'password=hunter2'
const query = { sql: 'SELECT * FROM t', key: 'id' }
const everything = { etag: true, cors: { origin: '*' }, longPoll: true }

/** Each source, on a store whose every call does `fault`. */
const sources = {
  'a handler': (fault) => () => fault(),
  fromSql: (fault) => (_, page) => fromSql(fault, page, query),
  fromD1: (fault) => (_, page) => fromD1({ prepare: () => ({ bind() {} }), batch: fault }, page, query),
  fromKV: (fault) => (_, page) => fromKV({ list: fault }, page),
  fromR2: (fault) => (_, page) => fromR2({ list: fault }, page),
}

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

test.each(Object.keys(sources))(
  'what %s throws goes to the framework, and not to the client',
  async (name) => {
    const error = new Error(SECRET)
    const handler = sources[name](() => Promise.reject(error))
    await expect(get(withPagination(handler, everything))).rejects.toBe(error)

    vi.spyOn(console, 'error').mockImplementation(() => {})
    for (const app of [
      withPagination(handler, everything),
      new Hono().get('/', paginated(handler, everything)).fetch,
    ]) {
      await using server = await listen(app)
      const response = await get(fetch, server.url, { range: 'items=0-' })
      expect(response.status).toBe(500)
      expect(JSON.stringify([...response.headers, await response.text()])).not.toContain(SECRET)
    }
  },
)

test.each(Object.keys(sources))('nonsense from %s is an exception, and never a page', async (name) => {
  for (const nonsense of [
    undefined,
    null,
    7,
    SECRET,
    {},
    [null],
    [[1]],
    { items: SECRET, keys: 1, objects: 1 },
  ]) {
    await expect(
      get(withPagination(sources[name](async () => nonsense))),
      JSON.stringify(nonsense),
    ).rejects.toThrow(TypeError)
  }
})

test('a handler that hangs holds up no other request, and hears when its client leaves', async () => {
  const entered = Promise.withResolvers()
  await using server = await listen(
    withPagination((request, page) => {
      if (page.offset === 0) return fromArray([1], page)
      entered.resolve(request.signal)
      return new Promise(() => {})
    }, everything),
  )
  const client = new AbortController()
  const hung = fetch(server.url, { headers: { range: 'items=5-' }, signal: client.signal })
  const signal = await entered.promise
  expect(await (await fetch(server.url)).json()).toEqual([1])
  client.abort()
  await expect(hung).rejects.toThrow(/abort/)
  await expect.poll(() => signal.aborted).toBe(true)
})

test('a client that leaves during a hung read leaves no timer and no subscription', async () => {
  vi.useFakeTimers()
  const signals = []
  const waitFor = ({ signal }) => new Promise(() => signals.push(signal))
  const app = withPagination(() => new Promise(() => {}), { longPoll: { waitFor } })
  const client = new AbortController()
  // Kept to the end: Node stops passing an abort on to a Request that has been collected.
  const request = new Request('http://api.test', { headers: { range: 'items=0-' }, signal: client.signal })
  app(request)
  await vi.advanceTimersByTimeAsync(100)
  client.abort()
  await vi.advanceTimersByTimeAsync(0)
  expect([request.signal.aborted, vi.getTimerCount(), signals.map(({ aborted }) => aborted)]).toEqual([
    true,
    0,
    [true],
  ])
})
