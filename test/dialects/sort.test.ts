import { expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { get, walk } from '../support/http.ts'

const sortable = ['name', 'id', 'author.lastName']
const echo = withPagination(
  (_, page) => Response.json(page.sort.map((term) => Object.values(term).join(' ')).join()),
  { sortable },
)

test.each([
  ['sort=-name,id', 'name desc,id asc'],
  ['sort=+name,+-ID', 'name asc,id desc'],
  ['sort=%2Bname', 'name asc'],
  ['sort=["name","DESC"]', 'name desc'],
  ['_sort=name,id&_order=DESC,asc', 'name desc,id asc'],
  ['_sort=-name', 'name desc'],
  ['order=name.desc,id', 'name desc,id asc'],
  ['order=author.lastname.desc', 'author.lastName desc'],
  ['$orderby=name  DESC , id asc', 'name desc,id asc'],
  ['$orderby=author/lastName desc', 'author.lastName desc'],
  ['sort=name&order=desc', 'name desc'],
  ['sort=name,-name', 'name asc'],
  ['sort=-name&order=name.desc', 'name desc'],
  ['sort=name&direction=desc', 'name desc'],
  ['sort=name&sort_order=DESCENDING', 'name desc'],
  ['sort=name&direction=north', 'name asc'],
  ['sort=name,desc', 'name desc'],
  ['sort=name,id,desc', 'name desc,id desc'],
  ['sort=name&sort=id,DESC', 'name asc,id desc'],
  ['sort=name&sort=-id', 'name asc,id desc'],
  ['_sort=name&_sort=id&_order=desc&_order=asc', 'name desc,id asc'],
  ['order=name.desc.nullslast,id.nullsfirst', 'name desc last,id asc first'],
  ['$orderby=name asc NULLS LAST', 'name asc last'],
  ['sort=&_order=desc', ''],
])('%s is %s', async (query, expected) => {
  expect(await (await get(echo, `/?${query}`)).json()).toBe(expected)
})

test.each([
  ['sort=password', /sort must be.*\(name, id, author.lastName\), got "password"/],
  ['sort=name;drop table x', /sort must be/],
  ['sort=__proto__', /sort must be/],
  ['sort=name,', /sort must be/],
  ['sort=["name","UP"]', /sort must be asc or desc/],
  ['_sort=name&_order=up', /_order must be asc or desc/],
  ['sort=name&sort=-name', /values of sort disagree/],
  ['sort=name&order=asc&order=desc', /values of order disagree/],
  ['sort=name&order=id', /sort and order disagree/],
  [`sort=${'id,'.repeat(100)}`, /at most 256/],
])('%s is a 400', async (query, detail) => {
  const response = await get(echo, `/?${query}`)
  expect(response.status).toBe(400)
  expect((await response.json()).detail).toMatch(detail)
})

test('fromArray sorts a copy, with missing values first, and links keep the sort', async () => {
  const rows = Object.freeze([
    { id: 1, name: 'b' },
    { id: 2 },
    { id: 3, name: 'a' },
    { id: 4, name: 'b' },
    { id: 5, name: 7 },
  ])
  const app = withPagination((_, page) => fromArray(rows, page), { sortable })
  const ids = async (sort) => (await walk(app, `/?limit=2&sort=${sort}`)).flat().map((row) => row.id)
  expect(await ids('name')).toEqual([2, 5, 3, 1, 4])
  expect(await ids('-name,-id')).toEqual([4, 1, 3, 5, 2])
})

test("a user's dialect can spell a sort of its own, which is checked like the others", async () => {
  const readHeaders = (input) => ({
    sort: { name: 'X-Sort', value: [{ field: input.header('x-sort'), direction: 'desc' }] },
  })
  const app = withPagination((_, page) => Response.json(page.sort), { sortable, dialects: [{ readHeaders }] })
  expect(await (await get(app, '/?sort=id', { 'x-sort': 'NAME' })).json()).toEqual([
    { field: 'name', direction: 'desc' },
  ])
  expect(await (await get(app, '/', { 'x-sort': 'secret' })).json()).toMatchObject({
    code: 'invalid_sort',
    detail: expect.stringMatching(/^X-Sort must be one of/),
  })
})

test('a sortable field called desc is no direction', async () => {
  const app = withPagination((_, page) => Response.json(page.sort), { sortable: ['name', 'desc'] })
  expect((await (await get(app, '/?sort=name,desc')).json()).map(({ field }) => field)).toEqual([
    'name',
    'desc',
  ])
})

test.each([
  ['a.n', [2, 4, 3, 1]],
  ['a.n.asc.nullslast', [3, 1, 2, 4]],
  ['-a.n', [1, 3, 2, 4]],
  ['a.n.desc.nullsfirst', [2, 4, 1, 3]],
])('fromArray sorts by %s', async (sort, expected) => {
  const rows = [
    { id: 1, a: { n: 2 } },
    { id: 2, a: null },
    { id: 3, 'a.n': 1 },
    { id: 4, a: { n: new Date('x') } },
  ]
  const app = withPagination((_, page) => fromArray(rows, page), { sortable: ['a.n'] })
  expect((await (await get(app, `/?order=${sort}`)).json()).map(({ id }) => id)).toEqual(expected)
})
