// What clients see of a budget: the way that serves them, short pages and refusals.
import { afterAll, describe, expect, test, vi } from 'vitest'
import { loadAll, withPagination } from 'with-pagination'
import { items } from 'with-pagination/client'
import { fromD1 } from 'with-pagination/cloudflare'
import { dataTables, defaultDialects } from 'with-pagination/dialects'
import { filters } from 'with-pagination/filters'
import { get, linksOf, span, walk } from '../../support/http.ts'
import { workerd } from '../../support/workerd.ts'
import { d1Store, pageOf } from '../counted/stores.ts'

const server = await workerd(undefined, { d1Databases: ['DB'] })
afterAll(server.close)
const store = d1Store(server.d1())
const numbers = (count) =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`
await store.batch([
  'CREATE TABLE posts (id INTEGER PRIMARY KEY, kind TEXT COLLATE NOCASE, title TEXT, score INTEGER)',
  'CREATE INDEX by_kind ON posts (kind, title)',
  'CREATE INDEX by_title ON posts (title)',
  `${numbers(10_000)} INSERT INTO posts SELECT i, CASE WHEN i % 400 = 0 THEN 'rare' ELSE 'k' || (i % 3) END, printf('t%05d', 10000 - i), i % 1000 FROM n`,
])

const SOURCE = {
  sql: 'SELECT * FROM posts',
  key: 'id',
  maxRowsRead: 200,
  indexes: [{ orderBy: ['title'] }, { where: ['kind'], orderBy: ['title'] }],
  onOverrun: expect.unreachable,
}
const OPTIONS = {
  sortable: ['id', 'title', 'score', 'kind'],
  filters: filters(
    { id: 'number', kind: 'string', title: 'string', score: 'number', at: 'date' },
    { search: ['title'] },
  ),
  dialects: [...defaultDialects, dataTables()],
}
const readerOf = (source) => (page) => fromD1(store.db, page, { ...SOURCE, ...source })
const appOf = (source = {}, options = {}) =>
  withPagination(
    async (_, page) => {
      const result = await readerOf(source)(page)
      return { ...result, headers: { way: result.way } }
    },
    { ...OPTIONS, ...options },
  )
const idsOf = (pages) => pages.flat().map(({ id }) => id)
const SEVENS = span(0, 9).map((n) => 1000 * n + 7)

test.each([
  ['sort=-title', 'seek', null, 1],
  ['kind=rare', 'seek', '25', 1],
  ['kind=rare&kind=none&sort=title', 'seek', '25', 1],
  ['kind=rare&offset=10', 'seek', '25', 2],
  ['kind=rare&sort=-score,title&score_gt=0', 'few', '20', 2],
  ['id=3,2,1&sort=score', 'few', '3', 1],
  ['sort=-kind,-title', 'seek', null, 1],
  ['kind=in.(rare,a,b,c,d,e,f,g,h)&sort=score', 'few', '25', 2],
  ['kind_gt=l&sort=score', 'few', '25', 2],
  ['score_ne=5', 'walk', null, 2],
])('?%s is served by %s, with the total %s, in %i round trips', async (params, way, total, trips) => {
  const { result, ...cost } = await store.cost(() => get(appOf(), `/?${params}&limit=5`))
  expect([result.headers.get('way'), result.headers.get('x-total-count'), cost.trips]).toEqual([
    way,
    total,
    trips,
  ])
})

test('a total that fits the budget is the same at every offset', async () => {
  for (const offset of [0, 100, 150, 190]) {
    const response = await get(appOf(), `/?id_lte=198&offset=${offset}&limit=5`)
    expect(response.headers.get('x-total-count')).toBe('198')
  }
})

test('an offset beyond the budget is served if it is past the end, or near an end that is known', async () => {
  const past = await get(appOf(), '/?kind=rare&offset=5000')
  expect([past.headers.get('content-range'), await past.json()]).toEqual(['items */25', []])
  const kept = appOf({ count: () => 10_000, exactCount: true })
  expect(idsOf(await (await get(kept, '/?offset=9900&limit=2')).json())).toEqual([9901, 9902])
  expect((await get(kept, '/?offset=5000')).status).toBe(400)
})

describe('a walk that runs out', () => {
  const short = appOf({ shortPages: true })

  test('gives short and empty pages, with every row once in both directions, and no total', async () => {
    const first = await get(short, '/?score=7&limit=3')
    expect([first.headers.get('x-total-count'), idsOf(await first.json())]).toEqual([null, [7]])
    const pages = await walk(short, '/?score=7&limit=3')
    expect([idsOf(pages), pages.filter(({ length }) => length === 0).length > 100]).toEqual([SEVENS, true])
    const { prev } = linksOf(
      await get(
        appOf({ maxRowsRead: undefined, onOverrun: undefined, indexes: undefined }),
        '/?score=7&offset=9',
      ),
    )
    expect(idsOf((await walk(appOf(), prev, 'prev')).reverse())).toEqual(SEVENS.slice(0, -1))
  })

  test('is followed to its end by loadAll and by our client', async () => {
    expect(idsOf(await Array.fromAsync(loadAll('?score=7&limit=3', readerOf({}), OPTIONS)))).toEqual(SEVENS)
    const fetch = (url, init) => short(new Request(url, init))
    expect(await Array.fromAsync(items('http://api.test/?score=-1&limit=3', { fetch }))).toEqual([])
    expect(idsOf(await Array.fromAsync(items('http://api.test/?score=7&limit=3', { fetch })))).toEqual(SEVENS)
  })

  test.each([
    ['without shortPages', appOf(), ''],
    ['by offset', short, '&offset=0'],
    ['by page number', short, '&page=1'],
    ['by Range', short, '', { range: 'items=0-2' }],
    ['from the end', short, '', { range: 'items=-3' }],
    ['by $skip', short, '&$skip=0'],
    ["in react-admin's way", short, '&range=[0,2]'],
    ['where only offsets lead on', appOf({ shortPages: true }, { pagesBy: 'offset' }), ''],
  ])('is refused for a request %s', async (_, app, params, headers) => {
    const body = await (await get(app, `/?score=7${params}`, headers)).json()
    expect(body.error ?? body).toMatchObject({ code: 'too_costly' })
  })

  test('is an error that a grid shows', async () => {
    const body = await (
      await get(short, '/?draw=1&start=0&length=5&columns[0][data]=id&search[value]=t00007')
    ).json()
    expect(body.error).toMatch(/Too few rows in this order pass the search/)
  })

  test("stops at a row of the user's own query, so its cursor tells nothing of another's", async () => {
    const { next } = await readerOf({
      sql: "SELECT * FROM posts WHERE kind = 'k1'",
      indexes: [{ orderBy: ['title'] }],
      shortPages: true,
    })(
      pageOf({
        sort: [{ field: 'title', direction: 'asc' }],
        filter: [{ field: 'score', op: 'eq', value: -1 }],
      }),
    )
    const [title] = /t\d{5}/.exec(Buffer.from(next.slice(1), 'base64url').toString('latin1'))
    expect(await store.run(`SELECT kind FROM posts WHERE title = '${title}'`)).toEqual([{ kind: 'k1' }])
  })
})

test.each([
  ['offset=201', /offset costs too much. Ask for one of at most 200/, 'offset=200'],
  [
    'sort=score',
    /sort by score costs too much for more than 50 rows. Sort by title or kind or id instead/,
    'sort=title',
  ],
  ['score_ne=5&offset=150', /offset costs too much with the filter on score/, 'score_ne=5&offset=10&limit=5'],
  ['sort=-title,score', /Sort by -title instead/, 'sort=-title'],
  ['kind=k1&sort=score', /Sort by title instead/, 'kind=k1&sort=title'],
  ['score_lt=4&limit=5', /pass the filter on score.*ask for at most 3 items/, 'score_lt=4&limit=3'],
  ['title_lt=t05000&sort=id', /pass the filter on title.*sort by title/, 'title_lt=t05000&sort=title'],
  [
    `kind=in.(${span(1, 300).map((n) => `k${n}`)})&limit=1`,
    /300 values.*Send fewer/,
    'kind=in.(k1,k2)&limit=1',
  ],
])('?%s is refused, and the change that it names works', async (params, detail, changed) => {
  expect(await (await get(appOf(), `/?${params}`)).json()).toMatchObject({
    status: 400,
    code: 'too_costly',
    detail: expect.stringMatching(detail),
  })
  expect((await get(appOf(), `/?${changed}`)).status).toBe(200)
})

test('the size of page that a refusal names is served, whatever size was asked for', async () => {
  const app = appOf({ maxRowsRead: 2000 })
  for (const limit of [60, 120, 240]) {
    const { detail } = await (await get(app, `/?q=77&limit=${limit}`)).json()
    const [, most] = /at most (\d+) items/.exec(detail)
    expect(await (await get(app, `/?q=77&limit=${most}`)).json()).toHaveLength(Number(most))
  }
})

test('a cursor from when the rows were few goes on once they are many', async () => {
  const upTo = (last) => appOf({ sql: `SELECT * FROM posts WHERE title < 't${`${last}`.padStart(5, '0')}'` })
  const first = await get(upTo(40), '/?kind=k1&score_ne=5&limit=2')
  const second = await get(upTo(9999), linksOf(first).next)
  expect([first.headers.get('way'), second.headers.get('way')]).toEqual(['few', 'walk'])
  expect(idsOf([await first.json(), await second.json()])).toEqual([9997, 9994, 9991, 9988])
})

test('values that a collation takes for one give each row once', async () => {
  expect(
    idsOf(await walk(appOf({ maxRowsRead: 2000 }), '/?kind=rare&kind=RARE&title_lt=t00450&sort=title')),
  ).toEqual([10_000, 9600])
  const byText = appOf({}, { filters: filters({ id: 'string' }) })
  expect(idsOf(await walk(byText, '/?id=7&id=07&id=7.0&id=8'))).toEqual([7, 8])
})

test.each([
  ['a list of numbers', (ids) => `id IN (${ids})`],
  ['a subquery', (ids, bind) => `"id" in (SELECT value FROM json_each(${bind(JSON.stringify(ids))}))`],
  ['another condition', (ids) => `(id = ${ids[0]} OR id = ${ids[2]})`],
])("a search that gives %s finds the tenant's few matches, each once", async (_, write) => {
  const app = appOf({
    sql: "SELECT * FROM posts WHERE kind = 'k1'",
    indexes: [],
    search: (_, bind) => write([4, 4, 7], bind),
  })
  const { result, read } = await store.cost(() => get(app, '/?q=x&sort=-score'))
  expect([result.headers.get('way'), idsOf(await result.json()), read < 30]).toEqual(['few', [7, 4], true])
})

describe.each([
  ['ISO text', "strftime('%FT%H:%M:%fZ', time, 'unixepoch')"],
  [
    'text in several zones',
    "iif(i % 2, datetime(time + 14 * 3600, 'unixepoch') || '+14:00', strftime('%FT%T-12:00', time - 12 * 3600, 'unixepoch'))",
  ],
  ['seconds', 'time'],
  ['milliseconds', 'time * 1000'],
  [
    'all of these',
    "CASE i % 3 WHEN 0 THEN time WHEN 1 THEN time * 1000 ELSE datetime(time, 'unixepoch') END",
  ],
])('dates stored as %s', (name, stored) => {
  test('a range gives exactly its rows, by a seek', async () => {
    await store.batch([
      'DROP TABLE IF EXISTS events',
      'CREATE TABLE events (id INTEGER PRIMARY KEY, at DATETIME)',
      'CREATE INDEX by_at ON events (at)',
      `${numbers(3000)} INSERT INTO events SELECT i, ${stored} FROM (SELECT i, unixepoch('2026-01-01') + i * 3600 AS time FROM n)`,
    ])
    const app = appOf({
      sql: 'SELECT * FROM events',
      indexes: [{ orderBy: ['at'] }],
      maxRowsRead: 500,
      shortPages: true,
    })
    const hour = (n) => new Date(Date.UTC(2026, 0, 1, n)).toISOString()
    const path = `/?at_gte=${hour(2000)}&at_lte=${hour(2030)}&limit=20`
    const pages = await walk(app, path)
    expect(idsOf(pages).sort()).toEqual(span(2000, 2030))
    const { headers } = await get(app, path)
    if (name !== 'all of these')
      expect([headers.get('way'), headers.get('x-total-count'), pages.length]).toEqual(['seek', '31', 2])
  })
})

describe('an overrun', () => {
  async function reasonsFor(source, params) {
    const reasons = []
    expect(
      (await get(appOf({ ...source, onOverrun: (reason) => reasons.push(reason) }), `/?${params}&limit=5`))
        .status,
    ).toBe(200)
    return reasons
  }

  test('names the index that is missing, and the client still gets its page', async () => {
    expect(
      await reasonsFor({ indexes: [{ where: ['kind'], orderBy: ['score'] }] }, 'kind=k1&sort=score'),
    ).toEqual([
      expect.stringMatching(
        /^a request read \d{4,} rows, and maxRowsRead allows 224. An index on \(kind, score, id\)/,
      ),
    ])
  })

  test('is reported for a sort on the far side of a link table, and not for the allowance of a second table', async () => {
    await store.batch([
      'CREATE TABLE links (list, post, PRIMARY KEY (list, post))',
      'INSERT INTO links SELECT 1, id FROM posts',
    ])
    for (const from of ['links JOIN posts ON id = post WHERE', 'links, posts WHERE id = post AND']) {
      const source = {
        sql: `SELECT post AS id, title FROM ${from} list = 1`,
        indexes: [{ orderBy: ['title'] }],
      }
      expect([await reasonsFor(source, 'sort=id'), await reasonsFor(source, 'sort=title')]).toEqual([
        [],
        [expect.stringMatching(/allows 448/)],
      ])
    }
  })

  test('is warned of once by default', async () => {
    using warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    for (const limit of [1, 2])
      await get(
        appOf({ indexes: [{ orderBy: ['score'] }], onOverrun: undefined }),
        `/?sort=score&limit=${limit}`,
      )
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/An index on \(score, id\)/)]])
  })
})

test.each([
  [{ maxRowsRead: 10 }, /maxRowsRead must be an integer of 50 or more/],
  [{ maxRowsRead: '2000' }, /maxRowsRead must be an integer/],
  [{ maxRowsRead: undefined, shortPages: true }, /maxRowsRead must be/],
  [{ indexes: [{ orderBy: ['kind', '-title'] }] }, /all in one direction, got "-title"/],
  [{ onOverrun: true }, /onOverrun must be a function/],
])('%j is a TypeError', (source, message) => expect(readerOf(source)(pageOf({}))).rejects.toThrow(message))

test('a key that repeats across the end of a page gives no total that counts a row twice', async () => {
  const sql = 'SELECT id / 2 AS id FROM posts WHERE id <= 20'
  const totalAt = async (offset) =>
    (await readerOf({ sql, indexes: undefined })(pageOf({ offset, limit: 2, wantsTotal: true }))).total
  expect([await totalAt(1), await totalAt(2)]).toEqual([20, undefined])
})
