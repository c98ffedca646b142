// Stores that give less than they were asked for, or hold values that a cursor cannot.
import { expect, test } from 'vitest'
import { loadAll, withPagination } from 'with-pagination'
import { fromStore } from 'with-pagination/store'
import { get, span, walk } from '../../support/http.ts'
import { pageOf } from '../counted/stores.ts'
import { caseOf, passing, sorted, storeOf } from './in-memory.ts'
import { expectWalks, sortOf } from './walks.ts'

const numbered = (count) => span(1, count).map((id) => ({ id }))

/** `change` rewrites each query before the store sees it. */
function changed(rows, change, isHigh?) {
  const { options, calls } = storeOf(rows, isHigh)
  return {
    calls,
    read: (page) => fromStore(page, { ...options, find: (query) => options.find(change(query)) }),
  }
}

const capAt = (cap) => (query) => ({ ...query, limit: Math.min(query.limit, cap) })

test('a store that gives at most 1,000 rows a call gives all 2,500, with their total', async () => {
  const rows = numbered(2500)
  const { read } = changed(rows, capAt(1000))
  expect(await Array.fromAsync(loadAll('?', read))).toEqual(rows)
  const app = withPagination((_, page) => read(page), { maxLimit: 5000 })
  for (const [query, items] of [
    ['limit=1000', rows.slice(0, 1000)],
    ['limit=5000', rows],
    ['limit=1200&offset=1300', rows.slice(1300)],
  ]) {
    const response = await get(app, `/?${query}`)
    expect([response.headers.get('x-total-count'), await response.json()]).toEqual(['2500', items])
  }
})

test('under any cap, walks in both directions agree with a plain sort', async () => {
  for (const seed of span(401, 440)) {
    const { r, rows, sort, filter, terms, isHigh } = caseOf(seed)
    const { read } = changed(rows, capAt(1 + r.int(8)), isHigh)
    await expectWalks(read, sorted(passing(rows, filter), terms, isHigh), { sort, filter }, 4 + r.int(9))
  }
})

test('a row that is deleted or added between two capped calls moves no other out of the page', async () => {
  for (const write of [(rows) => rows.shift(), (rows) => rows.unshift({ id: 0 })])
    for (const call of span(1, 4)) {
      const rows = numbered(30)
      const { read, calls } = changed(rows, (query) => {
        if (calls.length === call) write(rows)
        return capAt(4)(query)
      })
      const ids = (await read(pageOf({ limit: 12 }))).items.map(({ id }) => id)
      expect(ids).toEqual(span(ids[0], ids[0] + 11))
    }
})

test.each([
  ['is capped and ignores the offset', (query, find) => find({ ...capAt(3)(query), offset: 0 })],
  ['drops rows afterwards', (query, find) => find(query).filter(({ id }) => id % 3 > 0)],
])('a store that %s is a TypeError, and not a short list', async (_, find) => {
  const { options } = storeOf(numbered(20))
  const app = withPagination((_, page) =>
    fromStore(page, { key: 'id', find: (query) => find(query, options.find) }),
  )
  await expect(walk(app, '/?limit=10')).rejects.toThrow(/fewer than the 11 rows/)
})

test.each([
  ['every condition', () => []],
  ['isNull', (where) => where.filter(({ op }) => op !== 'isNull')],
  [
    'the value of isNull',
    (where) => where.map((test) => (test.op === 'isNull' ? { ...test, value: true } : test)),
  ],
])('a store that overlooks %s gives every row or a TypeError', async (_, change) => {
  const rows = span(1, 60).map((id) => ({ id, state: id % 3 ? id % 7 : null }))
  const { read } = changed(rows, (query) => ({ ...query, where: change(query.where) }))
  const app = withPagination((_, page) => read(page), { sortable: ['id', 'state'] })
  const outcomes = new Set()
  for (const sort of ['id', 'state', '-state'])
    for (const limit of [1, 3, 11, 25]) {
      const ids = (pages) =>
        `${pages.flat().map(({ id }) => id)}` ===
        `${sorted(rows, sortOf(`${sort},${sort[0] === '-' ? '-' : ''}id`)).map(({ id }) => id)}`
      outcomes.add(
        await walk(app, `/?sort=${sort}&limit=${limit}`).then(
          ids,
          ({ message }) => /every condition of where/.test(message) && 'refused',
        ),
      )
    }
  expect([outcomes.has('refused'), outcomes.has(false)]).toEqual([true, false])
})

test.each([
  ['a full page by offset', { offset: 10 }, 1],
  ['the last page by offset', { offset: 95 }, 2],
  ['a full page by cursor', { after: 10 }, 1],
  ['the last page by cursor', { after: 95 }, 3],
])('%s takes that many calls', async (_, { offset = 0, after }, expected) => {
  const { read, calls } = storeOf(numbered(100))
  const cursor = after && (await read(pageOf({ limit: after }))).next
  calls.length = 0
  await read(pageOf({ limit: 10, offset, cursor }))
  expect(calls).toHaveLength(expected)
})

test.each([
  ['a list', ['a', 'b']],
  ['an object', { a: 1 }],
])('a sort by %s is a TypeError that names the field', async (_, tags) => {
  const find = () => numbered(3).map((row) => ({ ...row, tags }))
  await expect(fromStore(pageOf({ limit: 2, sort: sortOf('tags') }), { key: 'id', find })).rejects.toThrow(
    'the sort field tags must be a single value',
  )
})
