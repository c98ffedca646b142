import { getEventListeners } from 'node:events'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { webApiPagination } from 'with-pagination/presets'
import { linksOf, upTo } from '../support/http.ts'

beforeEach(() => vi.useFakeTimers({ now: 0 }))
afterEach(() => vi.useRealTimers())

/** A collection that a test changes, and that notes the time of each read. */
function feed(count, options = { longPoll: true }) {
  const state = { items: upTo(count), done: false, reads: [] }
  const app = withPagination((_, page) => {
    state.reads.push(Date.now())
    const { items, total } = fromArray(state.items, page)
    return { items, total: page.wantsTotal ? total : undefined, done: state.done }
  }, options)
  return Object.assign(state, { app })
}

/** Lets the clock run until the answer comes, and checks that nothing of the request is left. */
async function ask(app, url, headers, init = {}) {
  const request = new Request(`http://api.test${url}`, { headers, ...init })
  let settled = false
  const pending = app(request, 'env').finally(() => {
    settled = true
  })
  pending.catch(() => {})
  for (await vi.advanceTimersByTimeAsync(0); !settled; ) await vi.advanceTimersByTimeAsync(50)
  expect([vi.getTimerCount(), getEventListeners(request.signal, 'abort')]).toEqual([0, []])
  return pending
}

const summary = (response) => [response.status, response.headers.get('content-range'), Date.now()]

test.each([
  ['an open range with items', 6, '/', { range: 'items=4-' }, 206, 'items 4-5/*', 0],
  ['a suffix', 6, '/', { range: 'items=-2' }, 206, 'items 4-5/*', 0],
  ['a closed range', 6, '/', { range: 'items=4-9', prefer: 'wait=5' }, 206, 'items 4-5/6', 0],
  ['a closed range past the end', 6, '/', { range: 'items=6-9', prefer: 'wait=5' }, 416, 'items */6', 0],
  ['an offset without Prefer', 6, '/?offset=6', {}, 200, 'items */6', 0],
  ['a page number', 6, '/?page=9', { prefer: 'wait=5' }, 200, 'items */6', 0],
  ['a count', 6, '/?limit=0', { prefer: 'wait=5' }, 200, 'items */6', 0],
  ['a timeout', 6, '/', { range: 'items=6-' }, 416, null, 8000],
  ['a timeout on an empty collection', 0, '/', { range: 'items=0-' }, 416, null, 8000],
  ['a suffix of an empty collection', 0, '/', { range: 'items=-2' }, 416, null, 8000],
  ['a shorter wait', 6, '/?offset=6', { prefer: 'Wait = 2' }, 200, null, 2000],
  ['no wait', 6, '/?offset=6', { prefer: 'wait=0' }, 200, null, 0],
  ['a longer wait than is allowed', 6, '/?offset=6', { prefer: 'wait=600' }, 200, null, 8000],
])('%s', async (_, count, url, headers, ...expected) => {
  const live = feed(count)
  expect(summary(await ask(live.app, url, headers))).toEqual(expected)
  expect(live.reads.length).toBeLessThanOrEqual(10)
})

test('items that arrive end the wait', async () => {
  const live = feed(6)
  setTimeout(() => live.items.push(6, 7), 2500)
  expect(summary(await ask(live.app, '/', { range: 'items=6-' }))).toEqual([206, 'items 6-7/*', 3000])
})

test('once it is done, nothing waits and the total shows', async () => {
  const live = feed(6)
  setTimeout(() => Object.assign(live, { done: true }), 500)
  expect(summary(await ask(live.app, '/', { range: 'items=6-' }))).toEqual([416, 'items */6', 1000])
  expect(summary(await ask(live.app, '/', { range: 'items=4-' }))).toEqual([206, 'items 4-5/6', 1000])
  expect(linksOf(await ask(live.app, '/?offset=6', { prefer: 'wait=5' })).next).toBeUndefined()
})

test('a timeout links to the same place, and an ordinary walk still ends', async () => {
  const cursors = withPagination(() => ({ items: [] }), { longPoll: true })
  for (const [app, url] of [
    [feed(6).app, '/?offset=6&limit=2'],
    [cursors, '/?cursor=c&limit=2'],
  ]) {
    expect(linksOf(await ask(app, url, { prefer: 'wait=1' })).next).toBe(`http://api.test${url}`)
    expect(linksOf(await ask(app, url, {})).next).toBeUndefined()
  }
})

test('a client that leaves stops the polling', async () => {
  const live = feed(0)
  const client = new AbortController()
  setTimeout(() => client.abort(), 1500)
  await ask(live.app, '/', { range: 'items=0-' }, { signal: client.signal })
  await ask(live.app, '/', { range: 'items=0-' }, { signal: client.signal })
  expect(live.reads).toEqual([0, 1000, 1500])
})

test('each read can read the body', async () => {
  const app = withPagination(
    async (request) => ({ items: [await request.text()].filter(() => Date.now() > 0) }),
    { longPoll: true },
  )
  expect(await (await ask(app, '/', { range: 'items=0-' }, { method: 'POST', body: 'q' })).json()).toEqual([
    'q',
  ])
})

test('webApiPagination reads 10 times, 1,500 ms apart', async () => {
  const live = feed(5, webApiPagination({ longPolling: true }))
  expect((await ask(live.app, '/', { range: 'elements=5-' })).status).toBe(416)
  expect(live.reads).toEqual(upTo(10).map((n) => n * 1500))
})

describe('waitFor', () => {
  const open = { range: 'items=0-' }

  test('loses no wake-up that comes between the empty read and the wait', async () => {
    const items = []
    const waiters = []
    const app = withPagination(
      (_, page) => {
        const result = fromArray(items, page)
        items.push('new')
        for (const wake of waiters.splice(0)) wake()
        return result
      },
      { longPoll: { waitFor: () => new Promise((resolve) => waiters.push(resolve)) } },
    )
    expect(summary(await ask(app, '/', open))).toEqual([206, 'items 0-0/*', 0])
  })

  test('replaces the timer, gets its last value and the trailing arguments, and is always released', async () => {
    const calls = []
    const waitFor = ({ signal, previous }, env) => {
      calls.push({ signal, previous, env })
      return previous ? new Promise(() => {}) : Promise.resolve('v1')
    }
    const live = feed(0, { longPoll: { waitFor } })
    await ask(live.app, '/', open)
    expect(live.reads).toEqual([0, 0, 8000])
    expect(calls.map(({ signal, previous, env }) => [signal.aborted, previous, env])).toEqual([
      [true, undefined, 'env'],
      [true, 'v1', 'env'],
    ])
  })

  test('cannot make the reads spin', async () => {
    const live = feed(0, { longPoll: { waitFor: async () => {} } })
    await ask(live.app, '/', open)
    expect([live.reads.length, Date.now()]).toEqual([25, 8000])
  })

  test('that fails is an error, unless there were items anyway', async () => {
    const options = { longPoll: { waitFor: () => Promise.reject(new Error('bell is down')) } }
    await expect(ask(feed(0, options).app, '/', open)).rejects.toThrow('bell is down')
    expect((await ask(feed(1, options).app, '/', open)).status).toBe(206)
  })
})

test.each([[{ timeoutMs: -1 }], [{ intervalMs: 0 }], [{ waitFor: 1 }], [{ timeout: 1 }]])(
  'longPoll: %o is a TypeError',
  (longPoll) => {
    expect(() => feed(0, { longPoll })).toThrow(Object.keys(longPoll)[0])
  },
)
