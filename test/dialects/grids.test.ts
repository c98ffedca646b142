// Requests as the grids send them. test/system/grids.test.ts runs the grids themselves.
import { describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { dataTables, defaultDialects, tabulator } from 'with-pagination/dialects'
import { filters } from 'with-pagination/filters'
import { get } from '../support/http.ts'

const CITIES = [
  ['Oslo', 'NO'],
  ['Rome', 'IT'],
  ['Noto', 'IT'],
  ['Atlantis', null],
].map(([name, country], id) => ({ id, name, country }))

const OPTIONS = {
  dialects: [...defaultDialects, dataTables({ columns: ['name', 'id'] }), tabulator()],
  sortable: ['name', 'country'],
  filters: filters({ id: 'number', name: 'string', country: 'string' }, { search: ['name'], logic: true }),
  allowParams: [],
}
const cities = (options?, change?) =>
  withPagination((_, page) => ({ ...fromArray(CITIES, page), ...change }), { ...OPTIONS, ...options })
const bodyOf = async (query, app = cities()) => (await get(app, `/?${query}`)).json()
const idsOf = (items) => items.map(({ id }) => id)

describe('DataTables', () => {
  const columns =
    'columns[0][data]=name&columns[0][search][value]=&columns[1][data]=country&columns[1][name]='
  const ask = (rest, app?) =>
    bodyOf(`draw=3&${columns}&start=0&length=2&search[regex]=false&_=1766300000000&${rest}`, app)

  test('both totals are those of the filtered rows', async () => {
    expect(
      await ask(
        'search[value]=O+&order[0][column]=1&order[0][dir]=asc&order[1][column]=0&order[1][dir]=desc',
      ),
    ).toEqual({
      draw: 3,
      recordsTotal: 3,
      recordsFiltered: 3,
      data: [CITIES[1], CITIES[2]],
    })
  })

  test('a fixed search applies too', async () => {
    expect(
      idsOf((await ask('search[value]=o&search[fixed][0][name]=a&search[fixed][0][term]=t')).data),
    ).toEqual([2])
  })

  test('columns without data get arrays', async () => {
    const body = await bodyOf(
      'draw=1&columns[0][data]=0&columns[1][data]=1&order[0][column]=0&order[0][dir]=asc&length=1',
    )
    expect(body.data).toEqual([['Atlantis', 3]])
  })

  test('without a total, it is told of one more row', async () => {
    expect(await ask('', cities({}, { total: undefined }))).toMatchObject({ recordsFiltered: 3 })
  })

  test.each([
    ['searchBuilder[criteria][0][condition]==', 'invalid_filter'],
    ['searchPanes[country][0]=IT', 'invalid_filter'],
    ['columns[1][columnControl][list][0]=IT', 'invalid_filter'],
    ['search[fixed][0][term]=function', 'invalid_filter'],
    ['order[0][column]=7&order[0][dir]=asc', 'invalid_sort'],
    ['order[0][column]=0&order[0][dir]=up', 'invalid_sort'],
    ['search[value]=o', 'invalid_filter', { filters: undefined }],
    ['order[0][column]=0&order[0][dir]=asc', 'invalid_sort', { sortable: undefined }],
    ['', 'limit_too_large', { maxLimit: 1 }],
  ])('%s is an error, with no rows', async (rest, code, options) => {
    expect(await ask(rest, cities(options))).toMatchObject({
      draw: 3,
      data: [],
      code,
      error: expect.any(String),
    })
  })

  test('draw is never echoed as text', async () => {
    expect(await bodyOf('draw=<b>&start=0')).not.toHaveProperty('draw')
  })
})

describe('Tabulator', () => {
  const filter = (type, value, field = 'name') =>
    bodyOf(
      `page=1&size=9&filter[0][field]=${field}&filter[0][type]=${encodeURIComponent(type)}&filter[0][value]=${value}`,
    )

  test('its pages start at 1, whatever firstPage says', async () => {
    expect(await bodyOf('page=2&size=3', cities({ firstPage: 0, dialects: [tabulator()] }))).toEqual({
      last_page: 2,
      last_row: 4,
      data: [CITIES[3]],
    })
  })

  test.each([
    ['=', 'Oslo', [0]],
    ['=', 'Oslo+', []],
    ['starts', 'o', [0]],
    ['ends', 'o', [0, 2]],
    ['>=', 'Oslo', [0, 1]],
    ['like', '', [0, 1, 2, 3]],
    ['like', '2', [2], 'id'],
    ['!=', 'IT', [0, 3], 'country'],
  ])('the filter %s %s', async (type, value, ids, field) => {
    expect(idsOf((await filter(type, value, field)).data)).toEqual(ids)
  })

  test.each(['regex', 'keywords', 'constructor'])('the filter type %s is refused', async (type) => {
    expect(await filter(type, 'a')).toMatchObject({ status: 400, code: 'invalid_filter' })
  })
})

test('other clients keep their links and bodies beside the grids', async () => {
  const response = await get(cities(), '/?page=1&per_page=2')
  expect([await response.json(), response.headers.get('link')]).toEqual([
    CITIES.slice(0, 2),
    expect.stringContaining('page=2&per_page=2'),
  ])
})

test.each([
  ['DevExtreme', "(contains(tolower(name),'no')) or (contains(tolower(country),'no'))", [0, 2]],
  ['DevExtreme', "not contains(tolower(name),'t')", [0, 1]],
  ['DevExtreme', "(not substringof('t',tolower(country))) and (id gt 0)", [3]],
  ['DevExtreme', "not ((country eq 'IT') or (country eq null))", [0]],
  ['DevExtreme', '(id lt 1) or (id gt 2)', [0, 3]],
  [
    'Syncfusion',
    "(contains(tolower(cast(name, 'Edm.String')),'no')) or (contains(tolower(cast(country, 'Edm.String')),'no'))",
    [0, 2],
  ],
  ['Syncfusion', "(tolower(name) ne 'rome') and (tolower(country) ne 'no')", [2, 3]],
  ['Syncfusion', "not startswith(tolower(name),'o')", [1, 2, 3]],
])('%s: %s', async (_, $filter, ids) => {
  expect(idsOf((await bodyOf(new URLSearchParams({ $filter, $top: 9, $count: true }))).value)).toEqual(ids)
})
