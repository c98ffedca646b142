// Filters as people type them, and clients that ask in ways that we do not read.
import { expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { pageUrl } from 'with-pagination/client'
import { bootstrapTable, dataTables, defaultDialects, jsonApi, tabulator } from 'with-pagination/dialects'
import { fields, filters } from 'with-pagination/filters'
import { fromSql } from 'with-pagination/sql'
import { periodOf } from '../../src/filters/period.ts'
import { get, upTo } from '../support/http.ts'

const [COMPOSED, APART] = ['Malm\u00f6', 'Malmo\u0308']
const ROWS = ['Oslo', 'Rome', '', null, COMPOSED, APART, ' Rome', '50%'].map((name, id) => ({
  id,
  name,
  price: [0, 1, 500, 1000][id % 4],
}))
const DECLARED = fields({ id: 'number', name: 'string', price: 'number' }, { search: ['name'], logic: true })
const dialects = [...defaultDialects, jsonApi(), bootstrapTable(), dataTables(), tabulator()]
const appOf = (options?) =>
  withPagination((_, page) => fromArray(ROWS, page), { ...DECLARED, dialects, ...options })

async function ask(url, options?, ...init) {
  const body = await (await get(appOf(options), url.startsWith('/') ? url : `/?${url}`, ...init)).json()
  return body.detail ?? body.error?.message ?? body.error ?? (body.data ?? body).map(({ id }) => id)
}

test.each([
  ['name[nin]=Oslo, Rome', [2, 4, 5, 6, 7]],
  ['name[in]=Oslo,Rome,', [0, 1]],
  ['id=1, 2,', [1, 2]],
  ['name[in]=["Oslo", "Rome"]', [0, 1]],
  ['name[in]="Oslo", "Rome"', [0, 1]],
  ['name[nin]=[Oslo,Rome]', [2, 4, 5, 6, 7]],
  ['name[in]=(Oslo, Rome)', [0, 1]],
  ['name[in]=("Oslo","Rome")', [0, 1]],
  ['name[in]="Oslo"', [0]],
  ['name[in]="Oslo","Rome",', [0, 1]],
  ['name[nin]="Oslo",Rome', [2, 4, 5, 6, 7]],
  ["name[in]='Oslo', “Rome”", [0, 1]],
  ['id[in]="1","2"', [1, 2]],
  ['name[in]="Oslo,Rome', [0, 1]],
  ['name=in.("Oslo", "Rome")', [0, 1]],
  ['q=“slo”', [0]],
  ['id=1&ID=2', [1, 2]],
  ['name_like=Oslo%20', [0]],
  ['filter={"name":"","name_like":""}', upTo(8)],
  [`name=${APART}`, [4, 5]],
  [`name[ne]=${APART}`, [0, 1, 2, 6, 7]],
  [`q=${APART}`, [4]],
  [`name[startsWith]=${APART}`, [4]],
  ['id_gte=6&id_gte=6', [6, 7]],
  // What a program sends on purpose.
  ['price=1,500', [1, 2, 5, 6]],
  ['price[in]=1,000', [0, 1, 4, 5]],
  ['name=%20Rome', [6]],
  ['name[in]=%20Rome', [6]],
  ['name[contains]=%20R', [6]],
  ['name_like=50%25', [7]],
  ['filter={"name_eq":""}', [2]],
  ['filter={"name":[""]}', [2]],
  ['where[name][contains]=%25', [7]],
])('%s finds %j', async (query, ids) => expect(await ask(query)).toEqual(ids))

test.each([
  ['price=1,000,', /could be one number or several/],
  ['price=500, 1,000', /could be one number or several/],
  ['price[gte]=1,000', /with no commas/],
  ['price=1,000', /"1,000" could be one number or several/],
  ['filter={"price":"12,050.5"}', /could be one number or several/],
  ['id_gte=1&id_gte=5', /"id_gte" has several values/],
  ['where[name][like]=Os%25', /"like" takes no pattern/],
  ['where={"name":{"like":"%25slo"}}', /"like" takes no pattern/],
  ['page[after]=abc', /does not read "page\[after]".*page\[cursor]/],
  ['page[before]=abc&page[size]=2', /does not read "page\[before]"/],
  ['draw=1&start=0&search[team]=a', /"search\[team]" is not supported/],
  ['draw=1&start=0&order[0][nulls]=last', /"order\[0]\[nulls]" is not supported/],
  ['draw=1&columns[0][data]=name&columns[0][search][exact]=true', /is not supported/],
  [
    'draw=1&columns[0][data]=id&search[groups][0][columns][]=0&search[groups][0][term]=a',
    /search's field.*"id"/,
  ],
  ['draw=1&columns[0][data]=name&columns[0][searchable]=false&columns[0][search][value]=a', /not searchable/],
  [
    'draw=1&columns[0][data]=name&columns[0][search][value]=^a.$&columns[0][search][regex]=true',
    /regular expression/,
  ],
  ['page=1&size=2&filter[0][field]=id&filter[0][type]=like&filter[0][params][a]=1', /is not supported/],
  ['name%3DOslo', /a filter that this endpoint does not read/],
  ['prize>10', /does not read the parameter "prize>10"/],
  ['draw=1&start=0&columns[0][data]=name&columns[0][search][value]=/^oslo$/i', /and no flag/],
  ['draw=1', /does not read the parameter "draw"/],
])('%s is refused', async (query, detail) => expect(await ask(query)).toMatch(detail))

test("a member that is in allowParams is the handler's", async () => {
  const options = { allowParams: ['search[team]', 'page[after]'] }
  for (const query of ['draw=1&length=2&search[team]=a', 'page[size]=2&page[after]=a'])
    expect(await ask(query, options)).toEqual([0, 1])
})

test('fields that differ only in case stay apart', async () => {
  const app = withPagination((_, { filter }) => ({ items: filter }), {
    filters: filters({ id: 'number', ID: 'number' }),
  })
  expect(await (await get(app, '/?id=1&ID=2')).json()).toMatchObject([{ field: 'id' }, { field: 'ID' }])
})

test.each([
  'id=@',
  '@[gt]=1',
  'id[@]=1',
  '@=1',
  'sort=@',
  'limit=@',
  'filter.@=$eq:1',
  '$filter=@',
  'filter={"@":1}',
  'or=(@',
  'page[@]=1',
  'draw=1&start=@',
  'draw=1&start=0&search[@]=1',
  'draw=1&start=0&order[0][dir]=@',
])('markup in %s does not come back as a tag', async (query) => {
  const detail = await ask(query.replace('@', encodeURIComponent('<img src=x>')))
  expect(detail).toContain('img')
  expect(detail).not.toContain('<')
})

test("a search in some columns passes over the user's own index, which has them all", async () => {
  const statements = []
  const source = { sql: 'SELECT * FROM t', key: 'id', search: () => 'in_index' }
  const app = withPagination((_, page) => fromSql((sql) => statements.push(sql) && [], page, source), {
    ...fields({}, { search: ['name', 'note'] }),
    dialects,
  })
  for (const isOn of [true, false])
    await get(
      app,
      `/?draw=1&search[value]=a&columns[0][data]=note&columns[0][name]=t.note&columns[0][searchable]=${isOn}`,
    )
  expect(
    statements.map((sql) => [sql.includes('in_index'), sql.includes('"name"'), sql.includes('"note"')]),
  ).toEqual([
    [true, false, false],
    [false, true, false],
  ])
})

test.each([
  ['"Paris, TX"', ['Paris, TX']],
  ['"Paris, TX", Paris', ['Paris, TX', 'Paris']],
  ['"40"', ['"40"', '40']],
  ["'Tis,Girls'", ["'Tis", "Girls'"]],
  ["'O'Neil', 'Paris'", ['Paris', "O'Neil"]],
  ["'O''Neil'", ["O'Neil"]],
  ['(none)', ['(none)']],
  ['(none),(other)', ['(none)', '(other)']],
])(
  'in the list %s, quotes keep a comma, and a text with its own quotes or brackets is found',
  async (list, expected) => {
    const names = [
      'Paris, TX',
      'Paris',
      '"40"',
      '40',
      "'Tis",
      "Girls'",
      'none',
      '(none)',
      '(other)',
      "O'Neil",
    ]
    const rows = names.map((name) => ({ name }))
    const app = withPagination((_, page) => fromArray(rows, page), fields({ name: 'string' }))
    expect((await (await get(app, `/?name[in]=${list}`)).json()).map(({ name }) => name)).toEqual(expected)
  },
)

test("DataTables' select box for a day finds its times in a date column, and only that text in another", async () => {
  const rows = ['2021-01-19', '2021-01-19T15:00:00Z', '2021-01-20'].map((at, id) => ({ id, at, text: at }))
  const app = withPagination((_, page) => fromArray(rows, page), {
    ...fields({ at: 'date', text: 'string' }),
    dialects,
  })
  async function found(field) {
    const search = 'columns[0][search][regex]=true&columns[0][search][value]=^2021\\-01\\-19$'
    return (await (await get(app, `/?draw=1&columns[0][data]=${field}&${search}`)).json()).data.map(
      ({ id }) => id,
    )
  }
  expect([await found('at'), await found('text')]).toEqual([[0, 1], [0]])
})

test('pageUrl takes the ends of between in either order', async () => {
  const between = (value) => ask(pageUrl('/', { filter: [{ field: 'id', op: 'between', value }] }))
  expect([await between([3, 1]), await between(['1', '3']), await between([6, ''])]).toEqual([
    [1, 2, 3],
    [1, 2, 3],
    [6, 7],
  ])
})

test.each([
  ['not.or=(id.eq.9,on.is.true)', [1, 2]],
  ['not.and=(id.lt.9,on.is.false)', [0, 2]],
  ['not.or=(on.is.true,on.is.false)', [2]],
  ['not.or=(on.is.true,on.eq.false)', []],
  ['not.and=(id.lt.9,not.or(id.eq.9,on.is.true))', [0]],
])('as in SQL, NULL is neither true nor false in %s', async (query, expected) => {
  const rows = [true, false, null].map((on, id) => ({ id, on }))
  const app = withPagination(
    (_, page) => fromArray(rows, page),
    fields({ id: 'number', on: 'boolean' }, { logic: true }),
  )
  expect((await (await get(app, `/?${query}`)).json()).map(({ id }) => id)).toEqual(expected)
})

test('each start of a day means the days that start with it', () => {
  const days = upTo(1200).map((count) => new Date(Date.UTC(2023, 6, count)))
  for (const day of ['2024-02-29', '2024-12-31', '2025-01-01', '2025-10-30'])
    for (const text of upTo(10, 1).map((length) => day.slice(0, length))) {
      const [from, to] = periodOf(text)
      expect(
        days.filter((one) => one >= from && one < to),
        text,
      ).toEqual(days.filter((one) => one.toJSON().startsWith(text)))
    }
  expect(['2025-13', '2025-00', '2025-02-30', '2025-01-00', '2025-01-4', 'x'].map(periodOf)).toEqual(
    Array(6).fill(undefined),
  )
})

const post = (body) => ({ method: 'POST', body })

test.each([
  '{"startRow":100,"endRow":200}',
  '{"page": 2}',
  'a=1&offset=20',
  '{"variables":{"cursor":"abc"}}',
])('the position in %s is an error, unless the handler has read the body', async (body) => {
  expect(await ask('/', {}, {}, post(body))).toMatch(/position is in the body/)
  expect(await ask('offset=6', {}, {}, post(body))).toEqual([6, 7])
  const own = withPagination(async (request) => ({ items: [await request.text()] }))
  expect(await (await get(own, '/', {}, post(body))).json()).toEqual([body])
})

test.each(['{"startRow":0}', '{"page":1,"cursor":null}', '{"start":"2026-01-01"}', '{"homepage":5}'])(
  'the body %s has no later position',
  async (body) => expect(await ask('/', {}, {}, post(body))).toEqual(upTo(8)),
)

test.each([
  [[{ field: 'name', op: 'in', value: [' Rome', '50%'] }], [6, 7]],
  [
    [
      { field: 'name', op: 'contains', value: 'o' },
      { field: 'name', op: 'contains', value: 'r' },
    ],
    [1, 6],
  ],
  [
    [
      { field: 'price', op: '=', value: 0 },
      { field: 'name', op: 'eq', value: '' },
    ],
    [0, 4],
  ],
  [
    [
      { field: 'id', op: 'between', value: [6, null] },
      { field: 'name', op: 'isNotEmpty' },
    ],
    [6, 7],
  ],
  [[{ field: 'id', op: 'near', value: 1 }], expect.stringMatching(/"id.near" is neither/)],
])('pageUrl with %j', async (filter, expected) => {
  expect(await ask(pageUrl('/?offset=5&team=a#top', { filter }), { allowParams: ['team'] })).toEqual(expected)
})

test("pageUrl throws for a condition with no op, such as AG Grid's pair of conditions", () => {
  expect(() => pageUrl('/', { filter: [{ field: 'name', op: '' }] })).toThrow(/name must have an op/)
})
