import { DatabaseSync } from 'node:sqlite'
import { describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { jsonApi, jsonServer, odata, pagingHeaders, plain, range, reactAdmin } from 'with-pagination/dialects'
import { filters } from 'with-pagination/filters'
import { xml } from 'with-pagination/formats'
import { openapi } from 'with-pagination/openapi'
import * as presets from 'with-pagination/presets'
import { fromSql } from 'with-pagination/sql'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { examplePath } from '../support/docs.ts'
import { get, linksOf, upTo } from '../support/http.ts'
import { ajv, expectDescribed, expectValidDocument } from '../support/openapi.ts'
import { workerd } from '../support/workerd.ts'

const ITEM = { type: 'object', properties: { id: { type: 'integer' } }, required: ['id'] }
const documentOf = (operation) => ({
  openapi: '3.1.0',
  info: { title: 'a', version: '1' },
  paths: { '/': { get: operation } },
})
const namesOf = (options) => openapi(options, ITEM).parameters.map(({ name }) => name)
const bodyOf = (options, item = ITEM) =>
  openapi(options, item).responses[200].content['application/json'].schema

const db = new DatabaseSync(':memory:')
db.exec(`CREATE TABLE t (id, name); INSERT INTO t VALUES ${upTo(12).map((id) => `(${id}, 'n${id}')`)}`)
const run = (sql, params) => db.prepare(sql).all(...params)
const rows = upTo(12).map((id) => ({ id, name: `n${id}` }))
const HANDLERS = [
  (_, page) => fromArray(rows, page),
  (_, page) => fromArray([], page),
  (_, page) => fromSql(run, page, { sql: 'SELECT * FROM t', key: 'id' }),
  (_, page) => fromSql(run, page, { sql: 'SELECT * FROM t', key: 'id', count: false }),
]

const OPTIONS = {
  'the defaults': {},
  'an envelope': { envelope: true, defaultLimit: 5, firstPage: 0 },
  'an envelope of its own': {
    envelope: ({ items, total, next, limit }) => ({
      data: items,
      meta: { next, share: total && limit / (total + 0.5) },
      last: items.at(-1)?.id ?? null,
      first: items[0] ?? null,
    }),
  },
  'an envelope that reads its items': {
    envelope: ({ items }) => ({ names: items.map(({ name }) => name.toUpperCase()) }),
  },
  everything: {
    sortable: ['id', 'name'],
    filters: filters({ id: 'number', name: 'string' }, { search: ['name'] }),
    etag: true,
    formats: [xml()],
    allowParams: [],
    maxLimit: 8,
    maxOffset: 9,
    oversize: 'refuse',
  },
  'only offsets': { pagesBy: 'offset', envelope: true },
  OData: { dialects: [odata(), range()] },
  'OData 2': { dialects: [odata({ version: 2 })] },
  'JSON:API': { dialects: [jsonApi()] },
  'json-server': { dialects: [jsonServer()] },
  'react-admin': { dialects: [reactAdmin()] },
  'paging headers': { dialects: [pagingHeaders()] },
  ...Object.fromEntries(Object.entries(presets).map(([name, preset]) => [`the preset ${name}`, preset()])),
}

test.each(Object.keys(OPTIONS))(
  'with %s, the description is valid and real responses fit it',
  async (name) => {
    const operation = openapi(OPTIONS[name], ITEM)
    await expectValidDocument(documentOf(operation))
    const unit = OPTIONS[name].unit ?? 'items'
    const requests = operation.parameters.flatMap((parameter) =>
      parameter.in === 'header'
        ? ['0-4', '3-', '-2', '10-30', '50-60', '5-2', 'x'].map((span) => ['/', { range: `${unit}=${span}` }])
        : ['0', '1', '2', '11', '5000', 'x', '-id', '[2,5]'].map((value) => [
            `/?${new URLSearchParams({ [parameter.name]: value })}`,
          ]),
    )
    requests.push(
      ['/'],
      [`/?${'a'.repeat(20_000)}`],
      ['/', { accept: 'application/xml' }],
      ['/', { 'if-none-match': '*' }],
      ['/', { 'if-match': '"a"' }],
    )
    const statuses = new Set()
    for (const handler of HANDLERS) {
      const app = withPagination(handler, OPTIONS[name])
      for (const [url, headers] of requests) {
        const response = await get(app, url, headers)
        const label = `${url.slice(0, 40)} ${JSON.stringify(headers)}`
        statuses.add(await expectDescribed(operation, response, label))
        for (const link of Object.values(linksOf(response)))
          await expectDescribed(operation, await get(app, link), link)
      }
    }
    expect([...statuses]).toEqual(expect.arrayContaining([200, 414]))
  },
)

test('a wrong body does not fit', () => {
  expect([[{ id: 1 }], [{ id: 'a' }], {}].map((body) => ajv.validate(bodyOf({}), body))).toEqual([
    true,
    false,
    false,
  ])
  expect(bodyOf({ envelope: true }).properties).toMatchObject({
    items: { items: ITEM },
    total: { type: ['integer', 'null'] },
  })
  expect(bodyOf({ dialects: [odata()] }).properties.value.items).toEqual(ITEM)
})

test.each([
  [{}, 'offset limit page cursor Range'],
  [{ pagesBy: 'offset' }, 'offset limit page Range'],
  [{ pagesBy: 'cursor' }, 'limit cursor'],
  [
    { dialects: [plain({ limit: 'take', offset: 'skip', page: [], sort: 'by' })], sortable: ['id'] },
    'skip take cursor by',
  ],
  [{ dialects: [odata()] }, '$skip $top $skiptoken'],
  [{ dialects: [jsonApi(), plain()] }, 'page[offset] page[limit] page[number] page[cursor]'],
  [
    {
      dialects: [range()],
      filters: filters({ at: 'date', on: 'boolean', name: 'string' }, { search: ['name'] }),
    },
    'Range at at[gte] at[lte] on name name[eq] name[contains] q',
  ],
  [
    { pagesBy: 'cursor', filters: filters({ page: 'boolean', q: 'boolean' }, { search: ['name'] }) },
    'limit cursor q',
  ],
  ...Object.entries({
    plain: 'Range name name[contains] q',
    'json-server': 'Range name name_contains q',
    'json-api': 'Range filter[name] filter[name][contains] filter[q]',
    postgrest: 'Range name',
    odata: 'Range $filter $search',
    'react-admin': 'Range filter',
  }).map(([vocabulary, names]) => [
    {
      dialects: [range()],
      filters: filters({ name: 'string' }, { search: ['name'], vocabularies: [vocabulary] }),
    },
    names,
  ]),
])('%o gives the parameters %s', (options, names) => {
  expect(namesOf(options).join(' ')).toBe(names)
})

test('the limits are those of the options', () => {
  const { parameters } = openapi(
    { defaultLimit: 5, maxLimit: 8, maxOffset: 90, firstPage: 0, sortable: ['a'] },
    ITEM,
  )
  expect(Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]))).toMatchObject({
    limit: { default: 5, maximum: 8 },
    offset: { maximum: 90 },
    page: { minimum: 0 },
    sort: { items: { enum: ['a', '-a'] } },
  })
})

describe("the item's schema", () => {
  test('from Zod, describes dates and bigints as they are sent', async () => {
    const operation = openapi({}, z.object({ at: z.date(), big: z.bigint().nullable() }))
    await expectDescribed(
      operation,
      await get(withPagination((_, page) => fromArray([{ at: new Date(0), big: 1n }], page))),
    )
    expect(operation.responses[200].content['application/json'].schema.items.properties.at).toEqual({
      type: 'string',
      format: 'date-time',
    })
  })

  test('keeps no reference that would break inside a document', async () => {
    const Tag = z.object({ name: z.string() }).meta({ id: 'Tag' })
    const Node = z.object({
      tag: Tag,
      get children() {
        return z.array(Node)
      },
    })
    await expectValidDocument(documentOf(openapi({}, Node)))
    const schema = bodyOf({}, Node)
    expect(JSON.stringify(schema)).not.toContain('$')
    const tree = (name) => [{ tag: { name }, children: [{ tag: { name: 'b' }, children: [] }] }]
    expect([tree('a'), tree(1)].map((body) => ajv.validate(schema, body))).toEqual([true, false])
  })

  test("keeps a reference to the document's components", () => {
    const item = { $ref: '#/components/schemas/City' }
    expect(bodyOf({}, item).items).toEqual(item)
  })

  test.each([[undefined], ['City'], [mini.object({})], [{ $ref: '#/$defs/missing' }]])(
    'must be a schema (%#)',
    (item) => {
      expect(() => openapi({}, item)).toThrow(/itemSchema/)
    },
  )
})

test("a document of the user's own", async () => {
  const options = { sortable: ['name'], allowParams: [] }
  const city = { type: 'object', properties: { name: { type: 'string' } }, required: ['name'] }
  const cities = withPagination((_, page) => fromArray([{ name: 'Oslo' }], page), options)
  const paths = { '/cities': { get: openapi(options, city) } }
  await expectValidDocument({ openapi: '3.1.0', info: { title: 'Cities', version: '1' }, paths })
  expect(await expectDescribed(paths['/cities'].get, await get(cities))).toBe(200)
})

test.each([
  ['@hono/zod-openapi', 'hono', '/countries/{code}/cities'],
  ['hono-openapi', 'hono4', '/cities'],
  ['chanfana', 'hono', '/cities'],
])('a route of %s, in workerd', async (tool, hono, path) => {
  const example = tool.startsWith('@')
    ? examplePath('docs/recipes/frameworks.md', `from '${tool}'`)
    : `${import.meta.dirname}/${tool}-worker.ts`
  await using server = await workerd(
    example,
    {},
    hono === 'hono' ? {} : { alias: { hono }, absWorkingDir: `${process.cwd()}/test` },
  )
  const document = await (await fetch(`${server.url}/openapi.json`)).json()
  await expectValidDocument(document)
  const operation = document.paths[path].get
  expect(operation.parameters.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['limit', 'Range', 'sort']),
  )
  expect(operation.responses[200].content['application/json'].schema.items.required).toContain('name')
  const url = server.url + path.replace('{code}', 'NO')
  const answers = [
    fetch(`${url}?sort=-name`),
    fetch(url, { headers: { range: 'items=0-0' } }),
    fetch(`${url}?limit=x`),
  ]
  expect(await Promise.all(answers.map(async (answer) => expectDescribed(operation, await answer)))).toEqual([
    200, 206, 400,
  ])
})

test("with a source's indexes, it offers just the filters and sorts that are served", async () => {
  using db = new DatabaseSync(':memory:')
  db.exec('CREATE TABLE moons (id INTEGER PRIMARY KEY, name, size, mass, host)')
  const fields = { id: 'number', name: 'string', size: 'number', mass: 'number', host: 'number' }
  const options = { sortable: Object.keys(fields), filters: filters(fields, { search: ['name'] }) }
  const indexed = {
    sql: 'SELECT * FROM moons',
    key: 'id',
    indexes: [{}, { orderBy: ['name'] }, { where: ['host'] }],
  }
  function requestsOf(source?) {
    const { parameters } = openapi(options, {}, source)
    const sorts = parameters
      .find(({ name }) => name === 'sort')
      .schema.items.enum.map((field) => `sort=${field}`)
    return [
      ...sorts,
      ...parameters.flatMap(({ name, description }) => (/^Only/.test(description) ? `${name}=1` : [])),
    ]
  }
  for (const source of [indexed, { ...indexed, maxRowsRead: 100 }]) {
    const app = withPagination(
      (_, page) => fromSql((sql, params) => db.prepare(sql).all(...params), page, source),
      options,
    )
    const served = []
    for (const request of requestsOf()) if ((await get(app, `/?${request}`)).ok) served.push(request)
    expect([requestsOf(source), served.length < requestsOf().length]).toEqual([served, source === indexed])
  }
})
