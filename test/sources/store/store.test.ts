import { expect, test } from 'vitest'
import { fromArray, loadAll, withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { fromStore } from 'with-pagination/store'
import { sealCursor, utf8 } from '../../../src/sources/cursor.ts'
import { get, span, walk } from '../../support/http.ts'
import { pageOf } from '../counted/stores.ts'
import { caseOf, passing, sorted, storeOf } from './in-memory.ts'
import { expectWalks, sortOf } from './walks.ts'

test('walks in both directions agree with a plain sort', async () => {
  for (const seed of span(1, 120)) {
    const { r, rows, sort, filter, terms, isHigh } = caseOf(seed)
    await expectWalks(
      storeOf(rows, isHigh).read,
      sorted(passing(rows, filter), terms, isHigh),
      { sort, filter },
      1 + r.int(9),
    )
  }
})

test('while rows come and go, each that stays is seen once, in at most nine calls for each field', async () => {
  for (const seed of span(201, 320)) {
    const { r, rowOf, rows, sort, terms, isHigh } = caseOf(seed)
    const short = sort.filter(({ field }) => field !== 'word')
    const { read, calls } = storeOf(rows, isHigh)
    const seen = []
    let cursor: string | undefined
    do {
      calls.length = 0
      const { items, next } = await read(pageOf({ sort: short, limit: 5, cursor, wantsTotal: false }))
      expect(calls.length).toBeLessThanOrEqual(9 * terms.length)
      seen.push(...items.map(({ id }) => id))
      rows.splice(r.chance(50) ? rows.indexOf(items.at(-1)) : r.int(rows.length), 1, rowOf(100 + seen.length))
      cursor = next
    } while (cursor)
    const stayed = rows.map(({ id }) => id).filter((id) => id < 100)
    expect([new Set(seen).size, stayed.filter((id) => !seen.includes(id))], `seed ${seed}`).toEqual([
      seen.length,
      [],
    ])
  }
})

test.each([
  ['few', (id) => id >> 1, 1],
  ['many', (id) => id >> 9, 2],
])('with %s ties a cursor page takes that many calls', async (_, rank, expected) => {
  const { read, calls } = storeOf(span(0, 999).map((id) => ({ id, rank: rank(id) })))
  const page = pageOf({ sort: sortOf('rank'), limit: 20, wantsTotal: false })
  const { next } = await read({ ...page, offset: 100 })
  calls.length = 0
  await read({ ...page, cursor: next })
  expect(calls).toHaveLength(expected)
})

const app = (store) => withPagination((_, page) => store.read(page), { sortable: ['at'] })

test.each(['at', '-at'])('by %s, values that the items round are right or a TypeError', async (sort) => {
  const iso = (micro) =>
    new Date(Math.floor(micro / 1000)).toISOString().replace('Z', `${String(micro % 1000).padStart(3, '0')}Z`)
  const ids = async (step, serve, atOf) => {
    const rows = span(1, 60).map((id) => ({ id, at: atOf(id * step) }))
    return (await walk(app(storeOf(rows, false, serve)), `/?sort=${sort}&limit=7`)).flat().map(({ id }) => id)
  }
  const asDate = (row) => ({ ...row, at: new Date(row.at) })
  expect(await ids(700, asDate, iso)).toEqual(sort === 'at' ? span(1, 60) : span(1, 60).reverse())
  await expect(ids(9, asDate, iso)).rejects.toThrow(/the sort field at must be/)
  await expect(ids(0.013, (row) => ({ ...row, at: Math.round(row.at) }), Number)).rejects.toThrow(
    /the sort field at/,
  )
  await expect(ids(1, ({ id }) => ({ id }), Number)).rejects.toThrow(/the sort field at/)
})

test('if only NULLs are left, their side is unknown, and the cursor has expired', async () => {
  const rows = [1, 2, null].map((at, id) => ({ id, at }))
  const { read } = storeOf(rows, true)
  const page = pageOf({ sort: sortOf('at'), limit: 2 })
  const { next } = await read(page)
  rows.splice(0, 2)
  await expect(read({ ...page, cursor: next })).rejects.toMatchObject({ status: 410 })
})

test('a value that the store refuses is a 400, but a fault of its own is not', async () => {
  const { options } = storeOf(span(1, 9).map((id) => ({ id })))
  const refusing = (isBad) => ({
    read: (page) =>
      fromStore(page, {
        ...options,
        find: (query) => (query.where.some(isBad) ? Promise.reject(new Error('bad')) : options.find(query)),
      }),
  })
  const url = (tag) => `/?cursor=${sealCursor('["store","id","asc"]', [0, tag, 0, 1, ...utf8('5')])}`
  expect((await get(app(refusing(({ value }) => typeof value === 'string')), url(1))).status).toBe(400)
  expect((await get(app(refusing(() => false)), url(99))).status).toBe(400)
  await expect(get(app(refusing(() => true)), url(2))).rejects.toThrow('bad')
})

test.each([
  [[{ id: 1 }, { id: 1 }, { id: 1 }, { id: 2 }], {}, /key must be unique/],
  [span(1, 5).map((n) => ({ n })), {}, /the key id must be in every item/],
  [span(1, 5).map((id) => ({ id })), { find: () => span(1, 5) }, /at most limit/],
  [[], { find: undefined }, /find must be a function/],
  [[], { where: [] }, /"where"/],
])('a mistake is a TypeError: %#', async (rows, more, message) => {
  const { options } = storeOf(rows)
  await expect(
    walk(app({ read: (page) => fromStore(page, { ...options, ...more }) }), '/?limit=2'),
  ).rejects.toThrow(message)
})

test('loadAll gives every item a page at a time, by cursor or by offset, and never counts', async () => {
  const rows = span(1, 25).map((id) => ({ id }))
  const options = { maxLimit: 10, maxOffset: 5, sortable: ['id'], filters: filters({ id: 'number' }) }
  for (const [source, byCursor] of [
    [storeOf(rows).read, true],
    [(page) => fromArray(rows, page), false],
  ]) {
    const pages = []
    const all = loadAll('?sort=-id&id_gt=2', (page) => pages.push(page) && source(page), options)
    expect([(await all.next()).value, pages.length]).toEqual([{ id: 25 }, 1])
    expect(await Array.fromAsync(all)).toEqual(rows.slice(2, -1).reverse())
    expect(pages.map(({ limit, wantsTotal, cursor }) => [limit, wantsTotal, !!cursor])).toEqual([
      [10, false, false],
      [10, false, byCursor],
      [10, false, byCursor],
    ])
  }
  await expect(loadAll('?sort=x', expect.unreachable, options).next()).rejects.toMatchObject({
    code: 'invalid_sort',
  })
})

test('a date in a cursor for a number is a 400, though the store compares the two', async () => {
  const dated = storeOf([1, 2].map((id) => ({ id, n: new Date(id - 1) })))
  const page = { offset: 0, limit: 1, sort: [{ field: 'n', direction: 'asc' }], wantsTotal: false }
  const { next: cursor } = await dated.read(page)
  const { options } = storeOf([0.5, 2].map((n, at) => ({ id: at + 1, n })))
  const asNumber = (test) => (test.value instanceof Date ? { ...test, value: +test.value } : test)
  const find = (query) => options.find({ ...query, where: query.where.map(asNumber) })
  await expect(fromStore({ ...page, cursor }, { key: 'id', find })).rejects.toMatchObject({
    code: 'invalid_cursor',
  })
})
