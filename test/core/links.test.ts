import { expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { plain, range } from 'with-pagination/dialects'
import { get, linksOf, numbers, upTo, walk } from '../support/http.ts'

test.each([
  [{}, '/items', 'http://localhost:3000/items'],
  [{ baseUrl: 'https://api.example' }, '/items', 'https://api.example/items'],
  [{ baseUrl: 'https://api.example/v1/' }, '/items', 'https://api.example/v1/items'],
  [{ relativeLinks: true }, '/items', '/items'],
  [{ relativeLinks: true, baseUrl: 'https://api.example/v1' }, '/items', '/v1/items'],
  [{ relativeLinks: true }, '//other.example/x', '/.//other.example/x'],
  [{}, '/a,b;c', 'http://localhost:3000/a%2Cb%3Bc'],
])('with %o, %s links to %s', async (options, path, expected) => {
  const forwarded = { 'x-forwarded-host': 'other.example', forwarded: 'host=other.example' }
  const response = await get(numbers(9, options), `http://localhost:3000${path}?limit=2#top`, forwarded)
  expect(linksOf(response).next).toBe(`${expected}?offset=2&limit=2`)
})

test.each([
  [400, ['first', 'prev', 'next', 'last']],
  [500, ['first', 'prev', 'next']],
  [800, ['prev', 'next']],
  [1500, ['next']],
])('a filter of %i characters leaves %o', async (length, rels) => {
  const response = await get(numbers(9), `/?offset=2&limit=2&q=${'x'.repeat(length)}`)
  expect(Object.keys(linksOf(response))).toEqual(rels)
  expect(response.headers.get('link').length).toBeLessThan(2000)
})

test('next stays however long it is', async () => {
  expect((await walk(numbers(5), `/?limit=2&q=${'x'.repeat(3000)}`)).flat()).toEqual(upTo(5))
})

test('a client that keeps its Range header moves on', async () => {
  expect(await walk(numbers(5), '/', 'next', { range: 'items=0-1' })).toEqual([[0, 1], [2, 3], [4]])
})

test('going back from an odd offset repeats no item', async () => {
  expect(await walk(numbers(9), '/?offset=5&limit=3', 'prev')).toEqual([
    [5, 6, 7],
    [2, 3, 4],
    [0, 1],
  ])
})

test('past the end, prev leads to the last page', async () => {
  expect(linksOf(await get(numbers(9), '/?page=99&limit=4')).prev).toBe('http://api.test/?page=3&limit=4')
})

test('maxOffset ends a walk with an error, not in silence', async () => {
  const app = numbers(9, { maxOffset: 3 })
  expect(linksOf(await get(app, '/?limit=2')).last).toBeUndefined()
  await expect(walk(app, '/?limit=2')).rejects.toThrow(/offset_too_large/)
})

test('any cursor comes back exactly', async () => {
  const cursors = ['a b+c&d=e#f', ' pad ', ' ', '" pad "', '"x"', '"', '%2', '<é😀>;,\r\n', '0']
  const app = withPagination((_, { cursor }) => ({
    items: cursor ? [cursor] : [],
    next: cursors[cursors.indexOf(cursor) + 1],
  }))
  expect((await walk(app, '/')).flat()).toEqual(cursors)
})

test('renamed parameters free the usual names for the handler', async () => {
  const dialects = [plain({ page: 'p', pageSize: ['n', 'size'] }), range()]
  const app = withPagination((_, page) => fromArray(upTo(9), page), { dialects })
  const response = await get(app, '/?page=home&p=2&size=3')
  expect(await response.json()).toEqual([3, 4, 5])
  expect(linksOf(response).next).toBe('http://api.test/?page=home&p=3&size=3')
  expect(() => plain({ page: 'a&b' })).toThrow(/page must be a parameter name/)
})

test('echoed text is bounded', async () => {
  const response = await get(numbers(1), `/?limit=${'%22%3C'.repeat(2000)}`)
  expect((await response.json()).detail.length).toBeLessThan(200)
})
