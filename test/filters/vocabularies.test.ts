import { expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { get, span, walk } from '../support/http.ts'

const FIELDS = {
  id: 'number',
  big: 'bigint',
  name: 'string',
  name_en: 'string',
  country: 'string',
  capital: 'boolean',
  at: 'date',
  'author.name': 'string',
  code: (text) => text.toUpperCase(),
}
const declared = filters(FIELDS, { search: ['name', 'country'] })

/** The conditions that a handler gets, as [field, op, value], or the error's code and detail. */
async function read(query, options = {}) {
  let found: unknown
  const app = withPagination(
    (_, page) => {
      found = page.filter.map((condition) => Object.values(condition))
      return { items: [] }
    },
    { filters: declared, sortable: ['id', 'size'], ...options },
  )
  const response = await get(app, `/?${query}`)
  if (response.ok) return found
  const body = await response.json()
  return `${response.status} ${body.code ?? body.error.code}: ${body.detail ?? body.error.message}`
}

const NOON = new Date('2026-01-31T12:00:00Z')
const SEARCH = ['name', 'country']

test.each(
  [
    [
      [['country', 'eq', 'NO']],
      [
        'country=NO',
        'Country=NO',
        'country[eq]=NO',
        'country=NO&country=NO',
        'country=eq.NO',
        'filter={"country":"NO"}',
        "$filter=country eq 'NO'",
        "$Filter=((country EQ 'NO'))",
        'filter[country]=NO',
        'filter%5Bcountry%5D=NO',
        'filters[country][$eq]=NO',
        'and=(country.eq.NO)',
        'country=not.neq.NO',
      ],
    ],
    [
      [['id', 'in', [1, 2]]],
      [
        'id=1&id=2',
        'id=1,2',
        'id[]=1&id[]=2',
        'id[0]=1&id[1]=2',
        'id[in]=1,2',
        'id_in=1,2',
        'id=in.(1,2)',
        'id=in.( 1, 2)',
        'or=(id.eq.1,id.in.(2))',
        'filter={"id":[1,"2"]}',
        '$filter=id in (1,2)',
        '$filter=(id eq 1) or (id eq 2L)',
        'filter[id]=1,2',
        'filter[id][]=1&filter[id][]=2',
      ],
    ],
    [[['id', 'in', []]], ['filter={"id":[]}', 'id=in.()', 'id=in.(  )', '$filter=id in ()']],
    [
      [['id', 'gte', 5]],
      [
        'id[gte]=5',
        'id_gte=5',
        'id__gte=5',
        'id:gte=5',
        'id=gte.5',
        'id=not.lt.5',
        'filter={"id_gte":5}',
        'filter={"id":{"gte":5}}',
        '$filter=id ge 5',
        '$filter=not not (id ge 5.0M)',
        'filter[id][gte]=5',
      ],
    ],
    [
      [
        ['id', 'gt', 1],
        ['id', 'lt', 5],
      ],
      ['id=gt.1&id=lt.5', 'id_gt=1&id_lt=5', '$filter=id gt 1 and id lt 5', 'and=(id.gt.1,id.lt.5)'],
    ],
    [
      [
        ['id', 'ne', 1],
        ['id', 'ne', 2],
      ],
      ['id_ne=1&id_ne=2', 'id[nin]=1,2', 'id=not.in.(1,2)'],
    ],
    [[['id', 'gte', 5, true]], ['$filter=not (id lt 5)']],
    [
      [['name', 'ne', 'Rome', true]],
      ["$filter=name ne 'Rome'", "$filter=not (name eq 'Rome')", "$filter=not (name in ('Rome'))"],
    ],
    [[['capital', 'ne', true]], ['$filter=not capital']],
    [[['id', 'eq', 0.1, ['0.10000000000000001']]], ['id=0.10000000000000001']],
    [
      [['name', 'contains', 'osl']],
      [
        'name_like=osl',
        'name[contains]=osl',
        'name=ilike.%25osl%25',
        'name=ilike.*osl*',
        "$filter=contains(name,'osl')",
        "$filter=substringof('osl', name) eq true",
        "$filter=contains(tolower(name),tolower('osl'))",
      ],
    ],
    [
      [['name', 'startsWith', 'O']],
      ['name[startsWith]=O', 'name_starts_with=O', 'name=ilike.O*', "$filter=startswith(name,'O')"],
    ],
    [[['name', 'endsWith', 'o', true]], ['name=like.*o']],
    [[['name', 'eqIgnoreCase', 'oslo']], ['name=ilike.oslo', "$filter=tolower(name) eq 'oslo'"]],
    [[['name', 'contains', '5%_*']], ['name_like=5%25_*']],
    [[['name', 'contains', '5%_%']], ['name=ilike.**5\\%25\\_\\*%25*']],
    [[['name', 'eqIgnoreCase', '😀_b', true, [1]]], ['name=like.😀_b']],
    [[['name', 'in', ['a', ' b', '"c"d', 'e(']]], ['name=in. ( a, b,"c"d,e() ']],
    [[['name', 'in', ['a', '{b,c}', 'd,e']]], ['or= ( name.eq.a, or ( "name".eq.{b,c}, name .eq."d,e") )']],
    [
      [[SEARCH, 'search', 'Rome']],
      ['$search=(Rome)', "$search='Rome'", "$search='\"Rome'", '$search= (( "Rome" ))'],
    ],
    [[[SEARCH, 'search', 'AND']], ['$search=AND', '$search="AND"']],
    [
      [['name', 'isNull', true]],
      [
        'name=is.null',
        'name=is.NULL',
        'name=not.is.Not_Null',
        'name[null]=true',
        'filter={"name":null}',
        '$filter=name eq null',
      ],
    ],
    [
      [['name', 'isNull', false]],
      ['name=not.is.null', 'name__isnull=false', 'filter={"name_ne":null}', '$filter=name ne null'],
    ],
    [
      [['capital', 'eq', true]],
      ['capital=TRUE', 'capital=1', 'capital=is.true', 'filter={"capital":true}', '$filter=capital'],
    ],
    [
      [['at', 'lt', NOON]],
      [
        'at[lt]=2026-01-31T12:00:00.000000Z',
        'at_lt=2026-01-31 12:00',
        'at=lt.2026-01-31T13:00:00+01:00',
        "$filter=at lt datetime'2026-01-31T12:00:00'",
        '$filter=at lt 2026-01-31T13:00:00+01:00',
      ],
    ],
    [
      [['big', 'eq', 9007199254740993n]],
      ['big=9007199254740993', '$filter=big eq 9007199254740993L', 'filter={"big":"9007199254740993"}'],
    ],
    [
      [['author.name', 'eq', 'Ann']],
      [
        'author.name=Ann',
        'author[name]=Ann',
        'filter={"author":{"name":"Ann"}}',
        "$filter=author/name eq 'Ann'",
        'author.name=eq.Ann',
      ],
    ],
    [
      [[SEARCH, 'search', 'new york']],
      [
        'q=new+york+',
        'search=new york',
        'filter={"q":"new york"}',
        '$search="new york"',
        '$search=%25new york%25',
        'filter[q]=new york',
      ],
    ],
    [
      [
        [SEARCH, 'search', 'a'],
        [SEARCH, 'search', 'b'],
      ],
      ['$search=a b', '$search=a AND b', '$search=(a) AND (b)', "$search='a b'"],
    ],
    [[[SEARCH, 'search', 'eq.5']], ['filter[q]=eq.5', '$search=eq.5']],
    [[['name', 'eq', '007']], ['name=007', 'name=eq.007']],
    [
      [['name', 'eq', 'a, "b\'s" ']],
      [
        'name=a, "b\'s"%20',
        'name=eq.a, "b\'s"%20',
        "$filter=name eq 'a, \"b''s\" '",
        'filter[name]=a, "b\'s"%20',
      ],
    ],
    [
      [['name', 'in', ['a,b', '(c)', 'd"']]],
      ['name=in.("a,b","(c)",d")', 'name[in][]=a,b&name[in][]=(c)&name[in][]=d"'],
    ],
    [[['name', 'eq', 'eq.x']], ['name[eq]=eq.x', 'name=eq.eq.x']],
    [[['name', 'eq', 'cs.example.org']], ['name=cs.example.org']],
    [[['name_en', 'ne', 'x']], ['name_en_ne=x']],
    [[['code', 'in', ['A', 'B']]], ['code=a&code=b']],
    [
      [],
      [
        '',
        'country=&id=+&q=',
        'filter={}',
        'filter={"q":""}',
        'select=*',
        '_=1700000000000',
        'select=id,name',
        '$format=json',
        'sort=id&order=desc',
      ],
    ],
  ].flatMap(([expected, queries]) => queries.map((query) => [query, expected])),
)('?%s', async (query, expected) => {
  expect(await read(query, { allowParams: [] })).toEqual(expected)
})

test.each([
  ['id=abc', /id must be a number/],
  ['id=9007199254740993', /below 2\^53/],
  ['filter={"big":9007199254740993}', /below 2\^53/],
  ['big=9223372036854775808', /64 bits/],
  ['capital=maybe', /true or false/],
  ['at=2026-02-30', /a date like/],
  ['at=31/01/2026', /a date like/],
  ['name=a%00', /name must be text/],
  ['name', /"name" needs a value/],
  ['id_like=1', /id is not text/],
  ['id[between]=1,2', /"id.between" is neither/],
  ['name_regex=^a', /"name_regex" is neither/],
  ['colour_gte=1', /field must be one of \(id, big.*"colour_gte"/],
  ['colour[eq]=1', /"colour.eq"/],
  ['colour=eq.red', /"colour"/],
  ['size=5', /"size"/],
  ['filter[colour]=red', /"colour"/],
  ['filter={"colour":"red"}', /"colour"/],
  ['filter={"__proto__":{"id":1}}', /"__proto__.id"/],
  ['filter={"id":', /must be a JSON object/],
  ['filter={"id":[null]}', /Each value of "id"/],
  ['name=fts.cat', /operator "fts"/],
  ['name=eq(any).{a,b}', /operator "eq\(any\)"/],
  ['name=not.ilike.*a*', /before a text match/],
  ['capital=not.is.true', /logic: true/],
  ['name=ilike.*a*b*', /only at its ends/],
  ['id=in.(1,2', /in brackets/],
  ['or=(id.eq.1,name.eq.a)', /"or" is supported only/],
  ['name_like=a&name_like=b', /"or" is supported only/],
  ['$filter=id eq 1 or id gt 5', /"or" is supported only/],
  ['$filter=id eq 1 or id eq 2 and capital', /"or" is supported only/],
  ['$filter=not (id eq 1 and capital)', /"not" is supported only/],
  ['$filter=length(name) eq 4', /function "length"/],
  ['$filter=at lt now()', /function "now"/],
  ["$filter=contains(name,'a') eq false", /before a text match/],
  ['$filter=id add 1 eq 2', /operator "add"/],
  ['$filter=name eq country', /"country" where a value must be/],
  ["$filter=name eq 'a", /where a value must be/],
  ['$filter=id eq 1)', /"\)" where/],
  ['$search=a OR b', /logic: true/],
  ['$apply=filter(id eq 1)', /option "\$apply"/],
  [`$filter=${'('.repeat(5000)}`, /nested at most 16/],
  [`filter=${'{"a":'.repeat(17)}1${'}'.repeat(17)}`, /nested at most 16/],
  [`and=${'(and'.repeat(17)}(id.eq.1${')'.repeat(18)}`, /nested at most 16/],
  [
    span(1, 21)
      .map((id) => `id=gt.${id}`)
      .join('&'),
    /at most 20 conditions/,
  ],
  [`id[nin]=${span(1, 1001)}`, /at most 1000 values/],
  ['q=eq.rom', /field must be one of.*"q"/],
  ['name=is.true', /not a boolean/],
  ['$filter=name', /not a boolean/],
  ['$filter=name eq -country', /where a value must be/],
  ['name=in.(a(b),c)', /",c\)" where the end must be/],
  ['name=like.a\\', /must not end with/],
  ['or=()', /where a field must be/],
  ['author.or=(id.eq.1)', /embedded table/],
  ['select=*,author!inner(id)', /join "!inner"/],
  ['$search=NOT a', /logic: true/],
  ['$search=(a', /no partner/],
  ['$search="a', /no partner/],
  ["$search='a", /no partner/],
  ['filter.country=$eq:NO', /starts with an operator/],
  [`id=${span(1, 1001)}&limit=5`, /at most 1000 values/],
  [`q=${'a'.repeat(1001)}`, /at most 1000 characters/],
])('refused: %#', async (query, detail) => {
  const answer = await read(query)
  expect(answer).toMatch(/^400 invalid_filter/)
  expect(answer).toMatch(detail)
})

test("the handler's own parameters are left to it, and others are refused by allowParams", async () => {
  expect(
    await read('name_format=short&q=a&filter=b', { allowParams: ['name_format', 'q', 'filter'] }),
  ).toEqual([])
  expect(await read('colour=red&opt_in=1')).toEqual([])
  expect(await read('colour=red', { allowParams: [] })).toMatch(/unknown_parameter.*"colour"/)
  expect(await read('q=a', { filters: filters(FIELDS) })).toMatch(/cannot be searched/)
})

test.each([
  'country!=NO',
  'id>=5',
  'id>5',
  'idGte=5',
  'id-gte=5',
  'countryContains=N',
  'filter_country=NO',
  'filter:country=NO',
  'fields.country=NO',
  'q[country_cont]=NO',
  'criteria[country]=NO',
  'not[country]=NO',
  's={"country":"NO"}',
  'fq=country:NO',
  "$where=country='NO'",
  "filterByFormula={country}='NO'",
  'query[0][field]=country',
])('the filter of another server, %s, is refused unless it is left to the handler', async (query) => {
  expect(await read(query)).toMatch(/^400 invalid_filter.*Send one like (country|id)=value/)
  expect(await read(query, { allowParams: [query.split('=')[0]] })).toEqual([])
})

test.each([
  'user_id=5',
  'client_id=5',
  'redirect=/a?id=5',
  'fields[country]=name',
  'sort[name]=asc',
  'query=my name',
])('%s is no filter', async (query) => expect(await read(query)).toEqual([]))

const SPELLINGS = {
  plain: 'id[gte]=5',
  'json-server': 'id_gte=5',
  'react-admin': 'filter={"id_gte":5}',
  postgrest: 'id=gte.5',
  odata: '$filter=id ge 5',
  'json-api': 'filter[id][gte]=5',
}

test.each(Object.keys(SPELLINGS))('with only %s, the others are refused', async (vocabulary) => {
  const options = { filters: filters(FIELDS, { search: ['name'], vocabularies: [vocabulary] }) }
  for (const [name, query] of Object.entries(SPELLINGS)) {
    const expected = name === vocabulary ? [['id', 'gte', 5]] : expect.stringMatching(/^400 invalid_filter/)
    expect(await read(query, options), query).toEqual(expected)
  }
  expect(await read('$search=a&q=a', options)).toMatch(/does not read/)
  expect(await read('colour=red', options)).toEqual([])
})

test('without postgrest, a value that starts like an operator is a value', async () => {
  const options = { filters: filters(FIELDS, { search: ['name'], vocabularies: ['plain'] }) }
  expect(await read('name=lt.example.org&q=eq.5', options)).toEqual([
    ['name', 'eq', 'lt.example.org'],
    [['name'], 'search', 'eq.5'],
  ])
})

test('a list to leave out is one condition, and reaches the handler as one ne for each value', async () => {
  expect(await read(`id=not.in.(${span(1, 21)})`)).toEqual(span(1, 21).map((id) => ['id', 'ne', id]))
})

test('a date that is finer than a millisecond keeps its digits', async () => {
  const [[, , date]] = await read('at[gt]=2026-01-31T13:00:00.000250+01:00')
  expect([date.toISOString(), date - NOON]).toEqual(['2026-01-31T12:00:00.00025Z', 0.25])
})

test.each(['_=1700000000000', 'select=*', '$format=json', 'filter={}'])(
  'an endpoint without filters accepts %s, which clients send unasked',
  async (query) => {
    const plain = withPagination((_, page) => fromArray([1, 2], page), { allowParams: [] })
    const response = await get(plain, `/?${query}&limit=1`)
    expect([response.status, response.headers.get('link').includes('_=')]).toEqual([200, false])
  },
)

test('a field with the name of a paging or sort parameter does not take it over', async () => {
  const options = { filters: filters({ page: 'number', direction: 'string' }) }
  expect(await read('page=2&sort=id&direction=desc', options)).toEqual([])
  expect(await read('page[eq]=2&direction=north', options)).toEqual([
    ['page', 'eq', 2],
    ['direction', 'eq', 'north'],
  ])
})

const rows = span(1, 3000).map((id) => ({ id, capital: id % 2 === 0 }))
const app = (options) => withPagination((_, page) => fromArray(rows, page), { filters: declared, ...options })

test('the total, the links and a suffix are of the filtered items', async () => {
  const url = '/?capital=true&id[lte]=20'
  expect((await walk(app(), `${url}&limit=3`)).flat().map(({ id }) => id)).toEqual(
    span(1, 10).map((n) => 2 * n),
  )
  const tail = await get(app(), url, { range: 'items=-2' })
  expect([tail.headers.get('content-range'), await tail.json()]).toEqual([
    'items 8-9/10',
    [rows[17], rows[19]],
  ])
})

test('a list with no size gets all of its items, up to maxLimit', async () => {
  expect(await (await get(app(), `/?id=${span(1, 1000)}`)).json()).toHaveLength(1000)
  expect(await (await get(app(), `/?id=${span(1, 1000)}&limit=5`)).json()).toHaveLength(5)
  const refused = await get(app({ maxLimit: 100 }), `/?id=${span(1, 101)}`)
  expect([refused.status, (await refused.json()).code]).toEqual([400, 'limit_too_large'])
})

test('a long poll waits for an item that passes', async () => {
  const feed = [{ id: 1, capital: true }]
  const live = withPagination(
    (_, page) => {
      const result = fromArray(feed, page)
      feed.push({ id: feed.length + 1, capital: feed.length === 3 })
      return result
    },
    { filters: declared, longPoll: { intervalMs: 1, timeoutMs: 600_000 } },
  )
  expect(await (await get(live, '/?capital=true', { range: 'items=1-' })).json()).toEqual([
    { id: 4, capital: true },
  ])
})

test.each([
  [() => filters({ id: 'integer' }), /type of id must be one of string, number/],
  [() => filters({}, { vocabularies: ['supabase'] }), /vocabularies must be an array of odata/],
  [() => filters(['id']), /an object like/],
  [() => filters({}, { search: 'name' }), /search must be an array/],
  [() => withPagination(() => ({ items: [] }), { filters: { id: 'number' } }), /the result of filters\(\)/],
])('misuse %#', (misuse, message) => expect(misuse).toThrow(message))

test("a field with a dot can stand in PostgREST's or", async () => {
  expect(await read('or=(author.name.eq.Al, Author.Name.eq.Bo)')).toEqual([
    ['author.name', 'in', ['Al', 'Bo']],
  ])
})
