// fromStore on a real MongoDB, with its own driver and the docs' recipe.
import { MongoClient, ObjectId, UUID } from 'mongodb'
import { afterAll, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { fromStore } from 'with-pagination/store'
import { sealCursor, utf8 } from '../../src/sources/cursor.ts'
import { pageOf } from '../sources/counted/stores.ts'
import { expectWalks, sortOf } from '../sources/store/walks.ts'
import { importExample } from '../support/docs.ts'
import { get, span, walk } from '../support/http.ts'
import { freePort, scratch, start } from '../support/process.ts'
import { random } from '../support/random.ts'

const folder = scratch()
const port = await freePort()
const args = ['--dbpath', folder.path, '--bind_ip', '127.0.0.1', '--port', `${port}`, '--nounixsocket']
const server = await start('mongod', args, {}, /(Waiting for connections)/)
const client = await MongoClient.connect(`mongodb://127.0.0.1:${port}`)
afterAll(() => client.close().finally(server.close).finally(folder.remove))

const { postsInMongo } = await importExample('docs/recipes/other-stores.md', 'function postsInMongo')

async function collectionOf(name, documents) {
  const collection = client.db('app').collection(name)
  await collection.insertMany(documents)
  return collection
}

const r = random(8)
const idOf = (n) => new ObjectId(`${n}`.padStart(24, 'a'))
const maybe = (name, values) => (r.chance(15) ? {} : { [name]: r.pick([null, ...values]) })
const posts = await collectionOf(
  'posts',
  r.list(90, (n) => ({
    _id: idOf(n),
    tenant: r.pick(['ours', 'ours', 'theirs']),
    ...maybe('title', ['a', 'B', 'é', '$gt']),
    ...maybe('score', [0, 1.5, 7]),
    ...maybe('at', [new Date(0), new Date(1)]),
  })),
)
const FIELDS = { _id: 'string', title: 'string', score: 'number', at: 'date', mixed: 'number' }
const appOf = (read) =>
  withPagination((_, page) => read(page), { sortable: Object.keys(FIELDS), filters: filters(FIELDS) })
const ours = appOf((page) => postsInMongo(posts, page, 'ours'))

/** A store as a hurried user writes it. `convert` is given each value of `_id`. */
const hurried =
  (collection, convert = (value) => value, cap = Infinity) =>
  (page) =>
    fromStore(page, {
      key: '_id',
      find({ where, orderBy, offset, limit }) {
        const tests = where.map(({ field, op, value }) => ({
          [field]:
            op === 'isNull'
              ? { [value ? '$eq' : '$ne']: null }
              : { [`$${op}`]: field === '_id' ? convert(value) : value },
        }))
        const sort = orderBy.map(({ field, direction }) => [field, direction])
        return collection
          .find({ $and: [{}, ...tests] }, { sort, skip: offset, limit: Math.min(limit, cap) })
          .toArray()
      },
    })

test.each([
  ['_id', { _id: 1 }],
  ['title', { title: 1, _id: 1 }],
  ['-score', { score: -1, _id: -1 }],
  ['at,-title,score', { at: 1, title: -1, score: 1, _id: 1 }],
])("by %s, a walk gives the tenant's documents, with null and missing fields", async (text, sort) => {
  const expected = await posts.find({ tenant: 'ours' }, { sort }).toArray()
  await expectWalks((page) => postsInMongo(posts, page, 'ours'), expected, { sort: sortOf(text) })
})

test.each([
  ['score_gte=1', { score: { $gte: 1 } }],
  ['score_ne=7', { score: { $in: [0, 1.5] } }],
  ['$filter=score ne 7', { score: { $ne: 7 } }],
  ['title=$gt&title=a', { title: { $in: ['$gt', 'a'] } }],
  ['at=is.null', { at: null }],
  [`_id_gt=${idOf(50)}`, { _id: { $gt: idOf(50) } }],
])('?%s finds what MongoDB does', async (params, filter) => {
  const expected = await posts.find({ tenant: 'ours', ...filter }, { sort: { title: 1, _id: 1 } }).toArray()
  const items = (await walk(ours, `/?${params}&sort=title&limit=5`)).flat()
  expect([items, expected.length > 5]).toEqual([JSON.parse(JSON.stringify(expected)), true])
})

test("a client's mistake is a 400, and a tenant is never a condition", async () => {
  const forged = sealCursor('["store","_id","asc"]', [0, 1, 0, 1, ...utf8('x')])
  for (const params of ['_id=x', 'title_like=a', 'order=title.asc.nullslast', `cursor=${forged}`])
    expect((await get(ours, `/?${params}`)).status, params).toBe(400)
  expect(await postsInMongo(posts, pageOf({}), { $ne: '' })).toMatchObject({ items: [], total: 0 })
  expect(() => postsInMongo(posts, pageOf({}), undefined)).toThrow('No tenant')
})

test.each([
  ['ObjectId', idOf, (text) => new ObjectId(text)],
  ['UUID', (n) => new UUID(`${n}`.padStart(32, '0')), (text) => new UUID(text)],
])(
  'a key that is an %s gives every document, or a TypeError if find leaves it as text',
  async (name, make, convert) => {
    const collection = await collectionOf(
      name,
      span(10, 29).map((n) => ({ _id: make(n), score: n % 3 })),
    )
    for (const path of ['/?limit=3', '/?limit=3&sort=-_id', '/?limit=7&sort=score']) {
      const ids = (await walk(appOf(hurried(collection, convert)), path)).flat().map(({ _id }) => _id)
      expect(ids.sort()).toEqual(span(10, 29).map((n) => `${make(n)}`))
      const outcome = await walk(appOf(hurried(collection)), path).then(
        (pages) => `${pages.flat().length}`,
        String,
      )
      expect(outcome, path).toMatch(/^20$|^TypeError.*_id must be.*ObjectId/)
    }
  },
)

test.each([
  ['numbers and text', (n) => (n < 8 ? n : `${n}`)],
  ['dates and text', (n) => (n < 8 ? new Date(n) : `${n}`)],
  ['lists', (n) => [n, 30 - n]],
])('a sort by a field of %s is a TypeError, in both directions', async (name, make) => {
  const collection = await collectionOf(
    name,
    span(1, 20).map((n) => ({ _id: n, mixed: make(n) })),
  )
  for (const sort of ['mixed', '-mixed'])
    await expect(walk(appOf(hurried(collection)), `/?sort=${sort}&limit=3`)).rejects.toThrow(
      'the sort field mixed must be',
    )
})

test('under a cap, every document is served', async () => {
  const expected = await posts.find({}, { sort: { title: 1, _id: 1 } }).toArray()
  const read = hurried(posts, (text) => new ObjectId(text), 7)
  expect((await walk(appOf(read), '/?sort=title&limit=25')).flat()).toEqual(
    JSON.parse(JSON.stringify(expected)),
  )
})
