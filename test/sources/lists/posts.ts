// Posts with two lists, random requests about them, and the check that a source answers as fromArray does.
import { expect } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { fields } from 'with-pagination/filters'
import { get, linksOf } from '../../support/http.ts'
import { random } from '../../support/random.ts'

const TAGS = ['red', 'Red', 'green', 'a b', "o'k", 'x,y', 'zero']

/** The key is (shop, n). `id` is one too. A list can be empty, and can have NULLs and repeats. */
export function postsOf(count, hasNulls = true) {
  const r = random(7)
  const listOf = (values) => r.list(r.int(4), () => (hasNulls && r.chance(12) ? null : r.pick(values)))
  return r.list(count, (at) => ({
    id: at + 1,
    shop: 'ab'[at % 2],
    n: at >> 1,
    title: r.pick(['red fox', 'blue', 'green sea']),
    tags: listOf(TAGS.slice(0, -1)),
    sizes: listOf([1, 2, 3, 10]),
  }))
}

export const optionsOf = ({ tags = 'tags', sizes = 'sizes' } = {}) =>
  fields(
    { id: 'number', title: 'string', [tags]: 'string[]', [sizes]: 'number[]' },
    { logic: true, search: ['title', tags] },
  )

/** Requests in each vocabulary. With `wholeSizes`, sizes are only compared for equality. */
export function requestsOf(seed, count, { tags = 'tags', sizes = 'sizes', wholeSizes = false } = {}) {
  const r = random(seed)
  const tag = () => r.pick(TAGS)
  const word = () => r.pick(TAGS.slice(0, 3))
  const size = () => r.pick([1, 2, 2.5, 10, 99])
  const [list, member = ''] = tags.split(/(?=\.)/)
  const any = (kind, body) => `${list}/${kind}(t: ${body(`t${member.replace('.', '/')}`)})`
  const range = () => (wholeSizes ? 'eq' : r.pick(['lt', 'lte', 'gt', 'gte']))
  const inTree = () =>
    r.pick([
      `${tags}.cs.{${word()},${word()}}`,
      `${tags}.not.ov.{${word()},"a b"}`,
      `${tags}.neq.${word()}`,
      `${tags}.not.ilike.*ee*`,
      `${sizes}.${range()}.${size()}`,
      `id.lt.${r.int(20)}`,
      `not.and(${tags}.eq.${word()},${sizes}.eq.${size()})`,
    ])
  const CONDITIONS = [
    () => [tags, tag()],
    () => [`${tags}[ne]`, tag()],
    () => [`${tags}[${r.pick(['in', 'nin', 'all'])}]`, `${word()},${word()}`],
    () => [`${tags}[${r.pick(['contains', 'startsWith', 'endsWith'])}]`, r.pick(['RE', 'e', 'd', "'"])],
    () => [`${tags}[null]`, `${r.chance(20)}`],
    () => [`${sizes}[${r.pick(['eq', 'ne', range()])}]`, size()],
    () => [`${sizes}[${r.pick(['in', 'nin', 'all'])}]`, `${size()},${size()}`],
    () => [tags, `${r.pick(['', 'not.'])}${r.pick(['cs', 'ov'])}.{"x,y", ${word()}}`],
    () => ['or', `(${inTree()},${inTree()})`],
    () => [
      '$filter',
      `${r.pick(['', 'not '])}${any('any', (t) => `${t} eq '${word()}' or contains(${t},'b')`)}`,
    ],
    () => ['$filter', any('all', (t) => `${t} ne '${word()}' and ${t} ne 'x,y'`)],
    () => ['q', r.pick(['red', 'green fox', '"a b"'])],
    () => ['$search', 'NOT green'],
    () => ['id[gt]', r.int(20)],
  ]
  return r.list(count, () => {
    const filter = new Map(r.list(1 + r.int(2), () => r.pick(CONDITIONS)()))
    return `/?${new URLSearchParams([...filter, ['sort', r.pick(['id', '-id', 'title,id'])], ['limit', '7']])}`
  })
}

async function walkOf(app, url) {
  const found = { ids: [], total: undefined }
  for (let next = url; next; ) {
    const response = await get(app, next)
    const body = await response.json()
    expect(response.status, `${url} ${body.detail}`).toBe(200)
    found.total ??= response.headers.get('x-total-count')
    found.ids.push(...(body.value ?? body).map(({ id }) => id))
    next = linksOf(response).next
  }
  return found
}

export async function expectAsArray(read, posts, requests, options = optionsOf()) {
  const [app, oracle] = [read, (page) => fromArray(posts, page)].map((one) =>
    withPagination((_, page) => one(page), options),
  )
  const sizes = new Set()
  for (const url of requests) {
    const expected = await walkOf(oracle, url)
    expect(await walkOf(app, url), decodeURIComponent(url)).toEqual(expected)
    sizes.add(expected.ids.length)
  }
  expect(sizes.size).toBeGreaterThan(5)
}

const text = (value) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : `${value}`)

export const insertOf = (table, rows) =>
  `INSERT INTO ${table} VALUES ${rows.map((row) => `(${row.map(text)})`)}`

/** Each list is in a link table, and in a JSON array. */
export const tablesOf = (posts) => [
  'CREATE TABLE posts (id integer PRIMARY KEY, shop text, n integer, title text, tags text, sizes text)',
  'CREATE TABLE entries (post_id integer, shop text, n integer, kind text, name text, size integer)',
  insertOf(
    'posts',
    posts.map((post) => Object.values(post).map((one) => (Array.isArray(one) ? JSON.stringify(one) : one))),
  ),
  insertOf('entries', [
    [null, null, null, 'tag', 'red', null],
    ...posts.flatMap(({ id, shop, n, tags, sizes }) => [
      ...tags.map((tag) => [id, shop, n, 'tag', tag, null]),
      ...sizes.map((size) => [id, shop, n, 'size', 'zero', size]),
    ]),
  ]),
]
