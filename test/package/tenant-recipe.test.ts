// The manual's list for a tenant, on D1, against the database's own rows.
import { afterAll, expect, test, vi } from 'vitest'
import { d1Store } from '../sources/counted/stores.ts'
import { worstOn } from '../sources/sql/moons.ts'
import { examplesOf, writeProject } from '../support/docs.ts'
import { get, walk } from '../support/http.ts'
import { workerd } from '../support/workerd.ts'

const DOC = 'docs/recipes/tenant-list.md'
const [{ servePosts }, { checkPosts }] = await Promise.all(
  writeProject('run', DOC).map((path) => import(path)),
)

const server = await workerd(undefined, { d1Databases: ['DB'] })
afterAll(server.close)
const DB = server.d1()
const { run } = d1Store(DB)
// The team "small" has 40 posts among 20,000. A post has up to three tags, and some have no author.
await DB.prepare(`${examplesOf(DOC, 'sql')[0]}
  INSERT INTO authors VALUES (1, 'Ada King'), (2, 'Bea'), (3, 'Cem'), (4, 'Dan');
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000) INSERT INTO posts
    SELECT i, iif(i % 499 = 0, 'small', 't' || (i % 2)), nullif(i % 5, 0), iif(i % 3, 'Engine ', 'Loom ') || (i % 7) FROM n;
  INSERT INTO post_tags SELECT id, value FROM posts, (SELECT 'sql' AS value, 2 AS step UNION SELECT 'd1', 3 UNION SELECT 'rare', 97)
    WHERE posts.id % step = 0`).run()

const appOf =
  (team) =>
  (request, env = { DB }) =>
    servePosts(request, env.DB, team)
const has = (tag) => `id IN (SELECT post_id FROM post_tags WHERE tag = '${tag}')`

test.each([
  ['small', 'tags=sql', has('sql'), 'id'],
  ['small', 'tags[in]=sql,d1', `(${has('sql')} OR ${has('d1')})`, 'id'],
  ['small', 'tags[all]=sql,d1', `${has('sql')} AND ${has('d1')}`, 'id'],
  ['small', 'tags[nin]=sql,d1', `NOT ${has('sql')} AND NOT ${has('d1')}`, 'id'],
  ['small', 'q=ada engine&sort=title', "author_id = 1 AND title LIKE 'Engine%'", 'title, id'],
  ['small', 'sort=-author', '1', 'author_id DESC, id DESC'],
  ['t0', 'tags=rare&sort=author', has('rare'), 'author_id, id'],
])('the team %s gets its own posts for ?%s', async (team, query, condition, order) => {
  const expected = await run(
    `SELECT id FROM posts WHERE team_id = '${team}' AND ${condition} ORDER BY ${order}`,
  )
  expect(expected.length).toBeGreaterThan(3)
  const served = (await walk(appOf(team), `/?${query}&limit=3`)).flat()
  expect(served.map(({ id }) => ({ id }))).toEqual(expected)
  expect((await get(appOf(team), `/?${query}`)).headers.get('x-total-count')).toBe(`${expected.length}`)
})

test('a post comes with its author and tags', async () => {
  expect(await (await get(appOf('t0'), '/?id=6,5')).json()).toEqual([
    { id: 6, title: 'Loom 6', author: 'Ada King', tags: ['d1', 'sql'] },
  ])
})

test("no team, another team's post and a costly sort are refused", async () => {
  const answers = [
    get(appOf(undefined)),
    get(appOf('t0'), '/?cursor=at:5'),
    get(appOf('t0'), '/?sort=author'),
  ]
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([401, 404, 400])
})

test('seeded requests of a large team stay within the bound', async () => {
  using warn = vi.spyOn(console, 'warn')
  for (const query of [
    'tags=sql',
    'tags=rare',
    'tags[all]=sql,d1',
    'tags[nin]=sql&sort=title',
    'tags=none&q=a',
  ])
    expect((await get(appOf('t0'), `/?${query}&cursor=last`)).status).toBe(200)
  expect(warn).not.toHaveBeenCalled()
  const values = {
    id: (r) => 1 + r.int(20_000),
    title: (r) => r.pick(['Engine 1', 'Loom 3', 'z']),
    author: (r) => r.pick(['Bea', 'Ada King', 'none']),
  }
  const table = { values, searches: ['engine', 'ada loom', 'zzz'], tables: 2 }
  const { served, beyondPage } = await worstOn(DB, appOf('t0'), table, 100)
  expect(served).toBeGreaterThan(20)
  expect(beyondPage.read, beyondPage.request).toBeLessThanOrEqual(2000)
})

test("its test passes, and fails if a tenant's condition is lost", async () => {
  await checkPosts(DB, 'small')
  const leaky = {
    ...DB,
    prepare: (sql) =>
      DB.prepare(
        sql.includes('author') ? sql.replaceAll('WHERE team_id =', 'WHERE posts.id < 9 OR team_id =') : sql,
      ),
  }
  await expect(checkPosts(leaky, 'small')).rejects.toMatchObject({ actual: expect.arrayContaining([[1]]) })
})
