// What lists and positions read on D1, by its own count.
import { afterAll, describe, expect, test } from 'vitest'
import { loadPage } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { fields } from 'with-pagination/filters'
import { span } from '../../support/http.ts'
import { workerd } from '../../support/workerd.ts'

const server = await workerd(undefined, { d1Databases: ['DB'] })
afterAll(server.close)
const d1 = server.d1()
const run = (...all) => d1.batch(all.map((sql) => d1.prepare(sql)))

// The tag "m7" is on every seventh post. Every post has the tag "m1", and shop 2 has every 50th.
const EVERY = [1, 2, 3, 7, 39, 40, 41, 1000]
await run(
  'CREATE TABLE posts (id INTEGER PRIMARY KEY, shop INTEGER, score INTEGER, title TEXT)',
  'CREATE TABLE post_tags (post_id INTEGER, name TEXT, PRIMARY KEY (post_id, name))',
  'CREATE INDEX by_name ON post_tags (name, post_id)',
  'CREATE INDEX by_shop ON posts (shop)',
  'CREATE INDEX by_score ON posts (shop, score)',
  `WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < 20000)
    INSERT INTO posts SELECT id, 1 + (id % 50 = 0), nullif(id % 3, 0), 't' || (id * 7 % 1000) FROM n`,
  `INSERT INTO post_tags SELECT posts.id, 'm' || value FROM posts, json_each('[${EVERY}]') WHERE posts.id % value = 0`,
)

const OPTIONS = fields({ id: 'number', score: 'number', title: 'string', tags: 'string[]' }, { logic: true })

async function ask(query, shop = 1) {
  let read = 0
  const db = {
    prepare: d1.prepare,
    async batch(statements) {
      const results = await d1.batch(statements)
      for (const { meta } of results) read += meta.rows_read
      return results
    },
  }
  let way: unknown
  async function handler(page) {
    const result = await fromD1(db, page, {
      sql: 'SELECT * FROM posts WHERE shop = ?',
      params: [shop],
      key: 'id',
      maxRowsRead: 2000,
      indexes: [{ orderBy: ['score'] }],
      related: { tags: 'SELECT post_id, name FROM post_tags' },
      onOverrun: (reason) => expect.fail(`${query}: ${reason}`),
    })
    way = result.way
    return result
  }
  const page = await loadPage(`?${query}`, handler, OPTIONS).catch((error) => {
    if (!error.code) throw error
    return { code: error.code }
  })
  return { ...page, read, way }
}

describe.each(['no', 'fresh'])('with %s statistics', (statistics) => {
  test('a rare tag is served from its index, and a common one by a walk', async () => {
    if (statistics === 'fresh') await run('ANALYZE')
    expect(await ask('tags=m1000&sort=title', 2)).toMatchObject({ way: 'few', total: 20 })
    expect(await ask('tags[all]=m1,m41&sort=-title')).toMatchObject({ way: 'few', total: 478 })
    expect(await ask('tags=m1&sort=title', 2)).toMatchObject({ way: 'few', total: 400 })
    const { way, items } = await ask('tags=m7&limit=3')
    expect([way, items.map(({ id }) => id)]).toEqual(['walk', [7, 14, 21]])
    expect(await ask('tags=m7&sort=title')).toMatchObject({ code: 'too_costly' })
  })

  test('no request reads more than the bound for its two tables', async () => {
    const absent = (count) => span(1, count).map((n) => `no${n}`)
    const FILTERS = [
      ...['m1', 'm39', 'm40', 'm41', 'none'].map((tag) => `tags=${tag}`),
      ...['m1,m41', 'm40,m41', 'm39,m1', 'm1,m2,m3,m7,m39'].map((tags) => `tags[all]=${tags}`),
      ...[1, 5, 300].flatMap((count) => [`tags[in]=${absent(count)},m1000`, `tags[nin]=${absent(count)},m1`]),
      `or=(${absent(19).map((tag) => `tags.cs.{${tag}}`)},id.lt.0)`,
      `id=${span(1, 400)}&tags[nin]=${absent(30)}`,
      'tags=m41&score=1',
      'tags=m39&score[gte]=2&title=none',
      'tags[gt]=n',
      'title=t287',
      'score=2',
      'id[gt]=0',
    ]
    for (const filter of FILTERS)
      for (const rest of [
        'limit=1',
        'sort=-score&limit=1000',
        'cursor=last&limit=5',
        'cursor=around:11480&limit=9',
        'cursor=around:41&sort=score&limit=200',
      ])
        for (const shop of [1, 2]) {
          const { read } = await ask(`${filter}&${rest}`, shop)
          const bound = 2000 + 4 * (Number(/limit=(\d+)/.exec(rest)[1]) + 1)
          expect
            .soft(read, `${filter.slice(0, 40)} ${rest} ${shop}`)
            .toBeLessThanOrEqual((/tags/.test(filter) ? 2 : 1) * bound)
        }
  })

  test.each(['id', 'score', '-score'])(
    'by %s, a position reads at most two cursor pages and one row',
    async (sort) => {
      const page = `sort=${sort}&limit=20`
      const byCursor = await ask(`${page}&cursor=${(await ask(`${page}&cursor=at:9001`)).next}`)
      for (const cursor of ['last', 'at:1', 'at:19999', 'around:9001', 'around:9002', 'around:9003']) {
        const { read, items } = await ask(`${page}&cursor=${cursor}`)
        expect(items.length).toBeGreaterThan(0)
        expect(read, cursor).toBeLessThanOrEqual(2 * byCursor.read + 1)
      }
    },
  )
})
