// D1 bills each row that it reads, and reports the number exactly.
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { get, linksOf, span } from '../../support/http.ts'
import { cloudflare, meterOf } from '../stores.ts'

const ROWS = 30_000
const LIMIT = 50
const source = { sql: 'SELECT * FROM t', key: 'id' }
const options = { sortable: ['id', 'three', 'sparse', 'name', 'clustered'] }
const { store, close } = await cloudflare()
const d1 = store('d1')
const ids = async (response) => (await response.json()).map((row) => row.id)

beforeAll(async () => {
  await d1.exec(`
    CREATE TABLE t (id INTEGER PRIMARY KEY, three INTEGER, sparse INTEGER, name TEXT COLLATE NOCASE, clustered, code TEXT);
    WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ${ROWS - 1})
    INSERT INTO t SELECT i, i % 3, iif(i % 3 = 1, NULL, i * 7919 % 5000), 'n' || (i * 31 % 9973), 2 - i / 10000, 'c' || i FROM n;
    CREATE INDEX by_three ON t (three); CREATE INDEX by_sparse ON t (sparse); CREATE INDEX by_name ON t (name);
    CREATE INDEX by_clustered ON t (clustered); CREATE INDEX by_mixed ON t (three, sparse DESC);
    CREATE INDEX by_many ON t (clustered, three, sparse, name); CREATE UNIQUE INDEX by_code ON t (three, code)`)
})
afterAll(close)

describe('an offset', () => {
  test.each([
    ['the first page and its count', '/', {}, {}, span(0, 49), ROWS + 60, 1],
    ['no count when it is unwanted', '/?$top=5', {}, {}, undefined, 10, 0],
    ['no count with count: false', '/', {}, { count: false }, span(0, 49), 60, 0],
    ['a kept count', '/', {}, { count: ROWS }, span(0, 49), 60, 0],
    ['a count alone', '/?limit=0', {}, {}, [], ROWS + 5, 1],
    ['a tail', '/', { range: 'items=-20' }, {}, span(ROWS - 20, ROWS - 1), ROWS + 30, 1],
    [
      'a tail by a kept count',
      '/',
      { range: 'items=-20' },
      { count: ROWS },
      span(ROWS - 20, ROWS - 1),
      30,
      0,
    ],
    ['the last page', `/?offset=${ROWS - 20}`, {}, {}, span(ROWS - 20, ROWS - 1), ROWS + 60, 1],
    ['a page near the end', `/?offset=${ROWS - 100}`, {}, {}, span(ROWS - 100, ROWS - 51), ROWS + 200, 1],
    ['a page in the first half', '/?offset=2000', {}, {}, span(2000, 2049), ROWS + 2200, 1],
    ['past the end', `/?offset=${ROWS}`, {}, {}, [], ROWS + 20, 1],
    [
      'the last page by an exact count',
      `/?offset=${ROWS - 20}`,
      {},
      { count: ROWS, exactCount: true },
      span(ROWS - 20, ROWS - 1),
      30,
      0,
    ],
    [
      'a stale count, which must not move rows',
      '/?offset=29000',
      {},
      { count: 29_020 },
      span(29_000, 29_049),
      ROWS,
      0,
    ],
  ])('%s', async (_, url, headers, more, expected, most, counts) => {
    const response = await get(d1.app({ ...source, ...more }), url, headers)
    if (expected) expect(await ids(response)).toEqual(expected)
    if (counts) expect(response.headers.get('x-total-count')).toBe(`${ROWS}`)
    expect(meterOf(response)).toMatchObject({ counts })
    expect(meterOf(response).trips).toBeLessThanOrEqual(1 + counts)
    expect(meterOf(response).rows).toBeLessThanOrEqual(most)
  })
})

test('a page that comes back short is not counted, and neither is one that shows more than maxCount', async () => {
  for (const [more, url, total] of [
    [{ sql: 'SELECT * FROM t WHERE id < 70' }, '/?offset=50', '70'],
    [{ maxCount: 100 }, '/?offset=50', null],
  ]) {
    const response = await get(d1.app({ ...source, ...more }), url)
    expect([response.headers.get('x-total-count'), meterOf(response)]).toMatchObject([
      total,
      { trips: 1, counts: 0 },
    ])
  }
})

describe.each(['without statistics', 'after ANALYZE'])('a cursor, %s', (state) => {
  beforeAll(() => state === 'after ANALYZE' && d1.exec('ANALYZE'))

  test.each([
    ...['id', 'three', 'sparse', 'name', 'clustered'].flatMap((field) => [[field], [`-${field}`]]),
    ['three,-sparse'],
    ['sparse.asc.nullslast'],
    ['sparse.desc.nullsfirst'],
    ['three.nullslast,sparse.desc'],
    ['three,sparse.desc.nullsfirst'],
    ['clustered,three,sparse.nullslast,name'],
    ['sparse,id.nullslast'],
    [
      'id',
      { sql: 'SELECT id, (SELECT count(*) FROM t AS u WHERE u.sparse = t.id + 9999) AS children FROM t' },
    ],
    ['id', { sql: 'SELECT * FROM t WHERE id >= 0 AND id < 99999' }],
    ['name', { sql: "SELECT * FROM t WHERE name BETWEEN 'a' AND 'z'" }],
    ['-three', { sql: 'SELECT t.*, u.name AS other FROM t LEFT JOIN t AS u ON u.id = t.sparse' }],
    ['clustered,three,sparse,name'],
    ['-clustered,-three,-sparse,-name'],
    ['-three', { key: 'code' }],
    ['-sparse', { sql: 'SELECT * FROM t WHERE id >= ?', params: [0] }],
  ])('sort=%s %o reads at most 4 x (limit + 1) rows', async (sort, more) => {
    const app = d1.app({ ...source, ...more, count: false }, options)
    // These straddle each change of value, and the edges of the NULLs.
    for (const offset of [60, 5000, 9925, 10_025, 15_000, 19_925, 20_025, ROWS - 80]) {
      const links = linksOf(await get(app, `/?sort=${sort}&offset=${offset}&limit=${LIMIT}`))
      for (const [rel, to] of [
        ['next', offset + LIMIT],
        ['prev', offset - LIMIT],
      ]) {
        expect(links[rel]).toContain('cursor=')
        const response = await get(app, links[rel])
        expect(meterOf(response).rows, `${rel} from ${offset}`).toBeLessThanOrEqual(4 * (LIMIT + 1))
        expect(await ids(response)).toEqual(
          await ids(await get(app, `/?sort=${sort}&offset=${to}&limit=${LIMIT}`)),
        )
      }
    }
  })
})

test('a live collection is followed by offset and by cursor, and an idle poll reads almost no rows', async () => {
  const app = d1.app(source, { longPoll: { timeoutMs: 100, intervalMs: 60_000 } })
  const waiting = { prefer: 'wait=5' }
  const tail = await get(app, '/', { range: `items=${ROWS - 1}-` })
  expect([tail.headers.get('content-range'), meterOf(tail).counts]).toEqual([
    `items ${ROWS - 1}-${ROWS - 1}/*`,
    0,
  ])
  const { next } = linksOf(tail)
  expect(next).toContain('cursor=')

  const idle = await get(app, next, waiting)
  expect([await idle.json(), linksOf(idle).next]).toEqual([[], next])
  expect(meterOf(idle).rows).toBeLessThanOrEqual(2 * meterOf(idle).trips)

  await d1.exec(`INSERT INTO t (id) VALUES (${ROWS})`)
  const fresh = await get(app, next, waiting)
  expect(await ids(fresh)).toEqual([ROWS])
  expect(await ids(await get(app, linksOf(fresh).next, waiting))).toEqual([])
  expect(await ids(await get(app, '/', { range: `items=${ROWS}-` }))).toEqual([ROWS])
})
