import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { tail } from 'with-pagination/client'
import { examplesOf } from '../support/docs.ts'
import { get, upTo } from '../support/http.ts'
import { workerd } from '../support/workerd.ts'

/** A Worker on an empty, migrated database. */
async function launch(
  entry = 'workers/index.ts',
  options = { durableObjects: { BELL: { className: 'Bell', useSQLite: true } } },
) {
  const worker = await workerd(entry, { d1Databases: ['DB'], ...options })
  const db = await worker.miniflare.getD1Database('DB')
  for (const name of readdirSync('workers/migrations'))
    await db.prepare(readFileSync(`workers/migrations/${name}`, 'utf8')).run()
  const feed = `${worker.url}/events`
  const post = (body) =>
    fetch(feed, { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) })
  return { ...worker, db, feed, post }
}

test('200 followers each see each event once, in order', async () => {
  await using app = await launch()
  const texts = upTo(8).map((index) => `event ${index}`)
  const allAsked = Promise.withResolvers()
  let asked = 0
  const counting = (url, init) => {
    if (++asked === 200) allAsked.resolve()
    return fetch(url, init)
  }
  const followers = upTo(200).map(async () => {
    const seen = []
    for await (const { text } of tail(app.feed, { fetch: counting }))
      if (seen.push(text) === texts.length) break
    return seen
  })
  await allAsked.promise
  for (const text of texts) expect((await app.post({ text })).status).toBe(201)
  expect(await Promise.all(followers)).toEqual(Array(200).fill(texts))
})

test('an event is bounded in size, and the feed in count', async () => {
  await using app = await launch()
  const outcome = async (body) => {
    const response = await app.post(body)
    const { code, text } = await response.json()
    return [response.status, code ?? text]
  }
  for (const body of ['', 'hello', 'null', { text: 1 }, { text: ' ' }, { text: 'x'.repeat(281) }]) {
    expect(await outcome(body)).toEqual([400, 'invalid_event'])
  }
  expect(await outcome({ text: 'x', more: 'x'.repeat(5000) })).toEqual([413, 'event_too_large'])
  for (const text of ['🐟'.repeat(280), "'); DROP TABLE events; --"])
    expect(await outcome({ text })).toEqual([201, text])
  await app.db.prepare("INSERT INTO events (id, text) VALUES (9999, 'nearly full')").run()
  expect([await outcome({ text: 'last' }), await outcome({ text: 'over' })]).toEqual([
    [201, 'last'],
    [409, 'feed_full'],
  ])
})

test("the plain Worker is the README's, and it runs", async () => {
  expect(examplesOf('README.md')[0]).toBe(readFileSync('workers/plain.ts', 'utf8'))
  await using app = await launch('workers/plain.ts', {})
  await app.db
    .prepare("INSERT INTO cities VALUES (1, 'Oslo', 'NO', 0, 0, 0), (2, 'Bergen', 'NO', 0, 0, 0)")
    .run()
  const response = await get(fetch, app.url, { range: 'items=1-' })
  expect([response.headers.get('content-range'), await response.json()]).toEqual([
    'items 1-1/2',
    [{ id: 2, name: 'Bergen' }],
  ])
})
