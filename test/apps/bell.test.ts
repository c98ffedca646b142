import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { get } from '../support/http.ts'
import { workerd } from '../support/workerd.ts'

// The example Worker with a clock that stands still. No timer ever fires, and /timers lists those that are set.
const contents = `import app from '../workers/index.ts'
  export { Bell } from '../workers/index.ts'
  const timers = new Set()
  Date.now = () => 0
  globalThis.clearTimeout = (timer) => void timers.delete(timer)
  globalThis.setTimeout = (_, ms) => {
    const timer = { ms }
    timers.add(timer)
    return timer
  }
  export default {
    fetch: (request, ...rest) =>
      request.url.endsWith('/timers')
        ? Response.json([...timers].map(({ ms }) => ms).sort((a, b) => a - b))
        : app.fetch(request, ...rest),
  }`

test('a waiting Range is woken by the bell, and not by a timer', async () => {
  await using app = await workerd(
    { contents },
    { d1Databases: ['DB'], durableObjects: { BELL: { className: 'Bell', useSQLite: true } } },
  )
  const db = await app.miniflare.getD1Database('DB')
  await db.prepare(readFileSync('workers/migrations/0002_events.sql', 'utf8')).run()
  const bell = (await app.miniflare.getDurableObjectNamespace('BELL')).getByName('events')
  const version = await bell.wait(undefined)
  const timers = async () => (await fetch(`${app.url}/timers`)).json()

  const waiting = get(fetch, `${app.url}/events`, { range: 'items=0-' })
  // The ends of the request's wait and of the bell's. A request that polled would set one for a second.
  await expect.poll(timers).toEqual([8000, 10_000])
  // Behind the Worker's back, so nothing rings. A request that read now would answer with this event alone.
  await db.prepare("INSERT INTO events (text) VALUES ('quiet')").run()
  expect(await timers()).toEqual([8000, 10_000])

  await fetch(`${app.url}/events`, { method: 'POST', body: '{"text":"loud"}' })
  expect(await bell.wait(version)).not.toBe(version)
  const response = await waiting
  expect([response.status, response.headers.get('content-range')]).toEqual([206, 'items 0-1/*'])
})
