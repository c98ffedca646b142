import { describe, expect, test } from 'vitest'
import { fromArray, loadPage, withPagination } from 'with-pagination'
import { dataTables, defaultDialects } from 'with-pagination/dialects'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fields, filters } from 'with-pagination/filters'
import { openapi } from 'with-pagination/openapi'
import { VERSIONS } from '../sources/orm/drizzle-suite.ts'
import { get } from '../support/http.ts'
import { newPglite } from '../support/pglite.ts'

const POSTS = [
  { id: 1, title: 'New York', author: 'Ada', status: 'live', stars: 3 },
  { id: 2, title: 'York', author: 'Bo', status: 'draft', stars: 1 },
  { id: 3, title: 'London is new', author: 'Ada', status: 'gone', stars: 2 },
  { id: 4, title: '12" records', author: null, status: 'live', stars: 2 },
]
const FIELDS = { id: 'number', title: 'string', status: ['draft', 'live'], stars: [1, 2, 3] }
const SEARCH = { search: ['title', 'author'], logic: true }

/** The ids that a query finds, or its error. */
async function find(query, options = fields(FIELDS, SEARCH)) {
  const app = withPagination((_, page) => fromArray(POSTS, page), options)
  const body = await (await get(app, `/?${query}`)).json()
  const { code, detail = body.error?.message } = body
  return detail
    ? `${code ?? body.error.code}: ${detail}`
    : (body.value ?? body.data ?? body).map(({ id }) => id)
}

test.each([
  ['sort=-stars,title', [1, 4, 3, 2]],
  ['status=live', [1, 4]],
  ['status=draft,live', [1, 2, 4]],
  ['status=eq.draft', [2]],
  ['status[ne]=live', [2, 3]],
  ['status[contains]=o', [3]],
  ['stars[gte]=2.0', [1, 3, 4]],
  ['status=gone', 'invalid_filter: status must be one of (draft, live), got "gone".'],
  ['status=live&status=Draft', 'invalid_filter: status must be one of (draft, live), got "Draft".'],
  ['status[nin]=x', 'invalid_filter: status must be one of (draft, live), got "x".'],
  ["$filter=id eq 1 or status eq 'x'", 'invalid_filter: status must be one of (draft, live), got "x".'],
  ['stars=4', 'invalid_filter: stars must be one of (1, 2, 3), got 4.'],
  ['sort=author', expect.stringMatching(/^invalid_sort.*\(id, title, status, stars\)/)],
  ['titel=York', expect.stringMatching(/^unknown_parameter.*Did you mean "title"/)],
])('one declaration answers ?%s', async (query, expected) => {
  expect(await find(query)).toEqual(expected)
})

test('sort narrows the sortable fields, and other options can be spread beside it', async () => {
  const options = { ...fields(FIELDS, { sort: ['title'] }), allowParams: ['view'], defaultLimit: 2 }
  expect(await find('sort=title&view=a', options)).toEqual([4, 3])
  expect(await find('sort=id', options)).toMatch(/^invalid_sort.*\(title\)/)
})

test('a value with a comma stays whole', async () => {
  const read = (query) =>
    loadPage(query, ({ filter }) => ({ items: filter }), fields({ to: ['a,b', 'a', 'b'] }))
  expect((await read('to=a,b')).items).toEqual([{ field: 'to', op: 'eq', value: 'a,b' }])
})

test.each([
  ['q=york new', [1]],
  ['q=ada london', [3]],
  ['q="york new"', []],
  ['q=ada "new york"', [1]],
  ['q="new yo', [1]],
  ['q=12"', [4]],
  ['q="', [4]],
  ['$search="york new"', []],
  ['$search=york new', [1]],
  ['filter={"not":{"q":"york new"}}', [2, 3, 4]],
  ['filter={"or":[{"q":"york new"},{"id_gt":3}]}', [1, 4]],
  ['draw=1&search[value]=new ada is', [3]],
  [`q=${'new '.repeat(50)}`, [1, 3]],
  [`q=${[...'abcdefghijklmnopqrstu'].join(' ')}`, expect.stringMatching(/at most 20 conditions/)],
])('a search by words answers ?%s', async (query, expected) => {
  const options = { ...fields(FIELDS, SEARCH), dialects: [...defaultDialects, dataTables()] }
  expect(await find(query, options)).toEqual(expected)
})

test('a search is one text with words: false, and in filters unless it says otherwise', async () => {
  expect(await find('q=york new', fields(FIELDS, { ...SEARCH, words: false }))).toEqual([])
  expect(await find('q=york new', { filters: filters({}, SEARCH) })).toEqual([])
  expect(await find('q=york new', { filters: filters({}, { ...SEARCH, words: true }) })).toEqual([1])
})

test.each([
  [[['id']], /the fields of fields\(\) must be an object/],
  [[{ id: 'int' }], /the type of id must be one of string/],
  [[{ id: undefined }], /the type of id must be one of string/],
  [[{ id: [] }], /the values of id must be some texts, or some numbers/],
  [[{ id: [1, 'a'] }], /the values of id/],
  [[{ id: [true] }], /the values of id/],
  [
    [{ id: 'number' }, { sort: ['ID'] }],
    /sort must be an array of the declared fields that are not lists \(id\)/,
  ],
  [[{ id: 'number' }, { unchecked: ['name'] }], /unchecked must be an array of declared or searched fields/],
  [[{ id: 'number' }, { sortable: ['id'] }], /each key of fields\(\) must be a known option, got "sortable"/],
])('%j is a TypeError', (given, message) => {
  expect(() => fields(...given)).toThrow(message)
})

test('openapi describes a list of values as an enum', () => {
  const { parameters, responses } = openapi(fields(FIELDS), {})
  const described = parameters.filter(({ name }) => /^sta/.test(name))
  expect(described.map(({ name, schema }) => [name, schema])).toEqual([
    ['status', { type: 'string', enum: ['draft', 'live'] }],
    ['status[in]', { type: 'array', items: { type: 'string', enum: ['draft', 'live'] } }],
    ['stars', { type: 'number', enum: [1, 2, 3] }],
    ['stars[in]', { type: 'array', items: { type: 'number', enum: [1, 2, 3] } }],
    ...['stars[gte]', 'stars[lte]'].map((name) => [name, { type: 'number', enum: [1, 2, 3] }]),
  ])
  expect(responses[400].content).toHaveProperty(['application/problem+json'])
})

describe.each(VERSIONS)('the columns of Drizzle %s', async (_, name) => {
  const pg = await import(`${name}/pg-core`)
  const sqlite = await import(`${name}/sqlite-core`)
  const columnsOf = (table) => table[Symbol.for('drizzle:Columns')]

  test("SQLite's give their types and values", () => {
    const { integer, text, real, numeric, blob } = sqlite
    const table = sqlite.sqliteTable('t', {
      id: integer(),
      isNew: integer({ mode: 'boolean' }),
      at: integer({ mode: 'timestamp' }),
      name: text(),
      kind: text({ enum: ['a', 'b'] }),
      weight: real(),
      price: numeric(),
      views: blob({ mode: 'bigint' }),
    })
    const { fields: types, values } = fields(columnsOf(table)).filters
    expect(Object.values(types).join(' ')).toBe('number boolean date string string number number bigint')
    expect([...values]).toEqual([['kind', ['a', 'b']]])
  })

  test("PostgreSQL's are filtered as what the database holds", async () => {
    await using client = await newPglite()
    await client.exec(`CREATE TYPE kind AS ENUM ('tool', 'toy');
      CREATE TABLE t (id serial, kind kind, price numeric, day date, at timestamp, views bigint, tag uuid);
      INSERT INTO t VALUES (1, 'toy', 9.5, '2026-01-09', '2026-01-01 10:00', 9007199254740993, NULL),
        (2, 'tool', 10, '2026-01-10', '2026-01-01 11:00', 9007199254740992, gen_random_uuid())`)
    const table = pg.pgTable('t', {
      id: pg.serial(),
      kind: pg.pgEnum('kind', ['tool', 'toy'])(),
      price: pg.numeric(),
      day: pg.date(),
      at: pg.timestamp({ mode: 'string' }),
      views: pg.bigint({ mode: 'bigint' }),
      tag: pg.uuid(),
    })
    const db = (await import(`${name}/pglite`)).drizzle({ client })
    const handler = (page) => fromDrizzle(db, page, { query: db.select().from(table), key: 'id' })
    const read = (query) => loadPage(query, handler, fields(columnsOf(table)))
    const queries =
      'kind=toy price_lt=10 day_lt=2026-01-10 at=2026-01-01T11:00+01:00 views=9007199254740993 tag[null]=1'
    for (const query of queries.split(' '))
      expect((await read(query)).items, query).toMatchObject([{ id: 1 }])
    await expect(read('kind=food')).rejects.toThrow('one of (tool, toy)')
    await expect(read('price=cheap')).rejects.toThrow('price must be a number')
    await expect(read('day=soon')).rejects.toThrow('day must be a date')
  })

  test('one whose type cannot be told is a TypeError that names it', () => {
    const custom = pg.customType({ dataType: () => 'citext' })
    const table = pg.pgTable('t', {
      data: pg.jsonb(),
      nick: custom(),
      place: pg.point(),
      flags: pg.boolean().array(),
    })
    for (const [field, column] of Object.entries(columnsOf(table)))
      expect(() => fields({ [field]: column })).toThrow(`the type of ${field} must be written out`)
  })
})

test('fromArray sorts a declared number as one, though a driver gave it as text', async () => {
  const prices = [null, '-3', '9.91', 10, '21.86', '9007199254740992', '9007199254740993']
  const rows = prices.toReversed().map((price) => ({ price, code: `${price}` }))
  const options = fields({ price: 'number', code: 'string' })
  const sorted = async (field) =>
    (await loadPage(`?sort=${field}`, (page) => fromArray(rows, page), options)).items.map(
      (row) => row[field],
    )
  expect(await sorted('price')).toEqual(prices)
  expect(await sorted('code')).toEqual(prices.map(String).sort())
})
