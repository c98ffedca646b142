import { parse } from 'node:querystring'
import { describe, expect, test } from 'vitest'
import { fromArray, loadPage, PaginationError, pageSeries } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { span, upTo } from '../support/http.ts'

const rows = upTo(25).map((id) => ({ id, at: new Date(id), big: BigInt(id) }))
const options = { defaultLimit: 10, sortable: ['id'], filters: filters({ id: 'number' }) }
const load = (url, more?) => loadPage(url, (page) => fromArray(rows, page), { ...options, ...more })
const ids = ({ items }) => items.map(({ id }) => id)

describe('loadPage', () => {
  test('gives the envelope and the cursors, with the items untouched', async () => {
    const loaded = await load({ page: '2', tab: 'a b' })
    const link = (page) => `?tab=a+b&page=${page}&per_page=10`
    expect(loaded).toStrictEqual({
      items: rows.slice(10, 20),
      total: 25,
      offset: 10,
      limit: 10,
      page: 2,
      pageCount: 3,
      links: { first: link(1), prev: link(1), next: link(3), last: link(3) },
      next: null,
      prev: null,
    })
    expect(loaded.items[0]).toBe(rows[10])
  })

  test.each([
    ['https://a.test/b?page=2#c', 'https://a.test/b'],
    [new URL('https://a.test/b?page=2'), 'https://a.test/b'],
    ['/b?page=2', '/b'],
    ['//evil.test/b?page=2', '/.//evil.test/b'],
    ['?page=2', ''],
    ['page=2', ''],
    [new URLSearchParams('page=2'), ''],
    [{ page: 2, sort: undefined }, ''],
    [parse('page=2&page=2'), ''],
    [Promise.resolve({ page: ['2'] }), ''],
  ])('reads %o, and links to %o', async (url, start) => {
    expect((await load(url)).links.next).toBe(`${start}?page=3&per_page=10`)
  })

  test('reads lists and nested parameters', async () => {
    expect(ids(await load({ id: ['3', '1'], sort: '-id' }))).toEqual([3, 1])
    expect(ids(await load({ id: { gte: '23' } }))).toEqual([23, 24])
  })

  test.each([
    '$top=10',
    '$orderby=id',
    'range=[0,9]',
    '_start=0&_end=10',
    'pageNo=1',
    'href=/?page=2&searchParams=a',
  ])('a visitor cannot change the shape with %s', async (query) => {
    const loaded = await load(parse(query), { envelope: () => 'other', longPoll: true })
    expect(loaded).toMatchObject({ items: rows.slice(0, 10), total: 25, page: 1, pageCount: 3, next: null })
  })

  test('a bare cursor leads to the next page', async () => {
    const handler = ({ cursor = ' 0' }) => ({
      items: [+cursor],
      next: +cursor < 1 ? ` ${+cursor + 1}` : null,
    })
    const first = await loadPage('', handler, { pagesBy: 'cursor' })
    expect(await loadPage({ cursor: first.next }, handler)).toMatchObject({
      items: [1],
      page: null,
      next: null,
    })
  })

  test.each(['page=abc', 'page=0', 'sort=secret', 'id=x', 'cursor=a', 'page=1&page=2'])(
    '%s is thrown',
    async (query) => {
      await expect(load(query)).rejects.toBeInstanceOf(PaginationError)
    },
  )

  test("a programmer's mistakes are TypeErrors", async () => {
    for (const url of [undefined, new Request('http://a.test/?page=2'), 'cities?page=2', new Map()]) {
      await expect(load(url)).rejects.toThrow(/with-pagination: url must be/)
    }
    await expect(loadPage('', () => new Response())).rejects.toThrow(/no response/)
  })
})

describe('pageSeries', () => {
  test.each([
    [1, 0, ''],
    [1, 1, '1'],
    [4, 7, '1 2 3 4 5 6 7'],
    [1, 20, '1 2 3 4 5 gap 20'],
    [5, 20, '1 gap 4 5 6 gap 20'],
    [17, 20, '1 gap 16 17 18 19 20'],
    [99, 20, '1 gap 16 17 18 19 20'],
    [null, 20, ''],
    [2, null, ''],
  ])('page %s of %s', (page, count, entries) => {
    expect(pageSeries(page, count).join(' ')).toBe(entries)
  })

  test('it shows the page and its neighbours, and a gap hides two pages or more', () => {
    for (const count of span(1, 14)) {
      for (const page of span(1, count)) {
        const series = pageSeries(page, count)
        expect(series).toEqual(
          expect.arrayContaining([1, Math.max(1, page - 1), page, Math.min(count, page + 1), count]),
        )
        for (const [at, entry] of series.entries()) {
          if (entry === 'gap') expect(series[at + 1] - series[at - 1]).toBeGreaterThan(2)
          else if (typeof series[at + 1] === 'number') expect(series[at + 1]).toBe(entry + 1)
        }
      }
    }
  })

  test('text is a TypeError', () => {
    expect(() => pageSeries('2', 9)).toThrow(/page must be an integer/)
  })
})
