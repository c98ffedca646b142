// A text is spelt in a vocabulary, and must come back as it was. Damaged, it must be read or refused.
import { deepEqual, ok } from 'node:assert/strict'
import { DatabaseSync } from 'node:sqlite'
import { RequestInput } from '../../src/core/request/input.ts'
import { toSettings } from '../../src/core/settings.ts'
import { conventions } from '../../src/dialects/defaults.ts'
import { dataTables, tabulator } from '../../src/dialects.ts'
import { filters } from '../../src/filters.ts'
import { fromArray, PaginationError, withPagination } from '../../src/index.ts'
import { sqlite } from '../../src/sources/sql/engines/sqlite/sqlite.ts'
import { where } from '../../src/sources/sql/filter/where.ts'
import { damage } from './mess.ts'

const declared = filters(
  { id: 'number', name: 'string', at: 'date', on: 'boolean' },
  { search: ['name'], logic: true },
)
const settings = toSettings({ filters: declared }, conventions)
const db = new DatabaseSync(':memory:')
db.exec('CREATE TABLE paged (id, name, at, "on")')

function read(pairs) {
  const url = `http://a.test/?${new URLSearchParams(pairs)}`
  return declared.read(new RequestInput({ url }, settings))
}

const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`

/** Each says that name is one of two texts, that id is at least a number, and more that is only damaged. */
const SPELLINGS = {
  plain: (one, two, id) => [
    ['name[]', one],
    ['name[]', two],
    ['id_gte', id],
    ['at[lt]', '2026-01-31T12:00+01:00'],
    ['q', 'a'],
  ],
  'react-admin': (one, two, id) => [
    [
      'filter',
      JSON.stringify({
        name: [one, two],
        id: { gte: id },
        on: null,
        q: 'a',
        or: [{ id: 1 }, { not: { q: 'b' } }],
      }),
    ],
  ],
  PostgREST: (one, two, id) => [
    ['or', `(name.eq.${quoted(one)},name.in.(${quoted(two)}))`],
    ['id', `not.lt.${id}`],
    ['name', 'ilike.*a\\%*'],
    ['not.and', '(on.not.is.true,or(name.not.like.a_*,id.in.(1,2)))'],
  ],
  OData: (one, two, id) => {
    const [first, second] = [one, two].map((text) => `'${text.replaceAll("'", "''")}'`)
    return [
      [
        '$filter',
        `(name eq ${first} or name in (${second})) and not (not (id ge ${id})) and contains(tolower(name),'a')`,
      ],
      ['$filter', "not (indexof(cast(name,'Edm.String'),'a') eq -1 and tolower(name) ne 'b') or on"],
      ['$search', 'a "b c" OR NOT (d e)'],
    ]
  },
  'JSON:API': (one, two, id) => [
    ['filter[name][0]', one],
    ['filter[name][1]', two],
    ['filter[id][gte]', id],
    ['filter[on][null]', 'true'],
    ['filter[$or][0][id][$in][0]', '1'],
    ['filter[$or][1][$not][name][$contains]', 'a'],
  ],
}

const check = (spell) => (random, note) => {
  const [one, two] = ['x', 'y'].map((start) => start + damage(random, 'a or b', 90))
  const id = random.int(99) - 9
  const pairs = note(spell(one, two, id))
  deepEqual(read(pairs).filter.slice(0, 2), [
    { field: 'name', op: 'in', value: [one, two] },
    { field: 'id', op: 'gte', value: id },
  ])
  try {
    const { filter, logic } = read(
      note(pairs.map(([name, value]) => [damage(random, name, 15), damage(random, `${value}`, 50)])),
    )
    const { sql, params } = where({ leading: [], others: [...filter, ...logic] }, sqlite, [])
    db.prepare(`SELECT * FROM paged WHERE ${sql}`).all(...params)
  } catch (error) {
    if (!(error instanceof PaginationError)) throw error
    ok(error.code === 'invalid_filter' && error.detail.length < 400)
  }
}

const grids = withPagination((_, page) => fromArray([{ id: 1, name: 'a' }], page), {
  dialects: [dataTables({ columns: ['id'] }), tabulator()],
  filters: declared,
  sortable: ['id', 'name'],
})
const GRID_QUERIES = [
  'draw=1&start=0&length=5&columns[0][data]=name&columns[0][search][value]=a&order[0][column]=0&order[0][dir]=asc&search[value]=a',
  'page=1&size=5&sort[0][field]=id&sort[0][dir]=desc&filter[0][0][field]=id&filter[0][0][type]=in&filter[0][0][value][0]=1',
]

async function checkGrids(random, note) {
  const query = random.pick(GRID_QUERIES)
  const send = (text) => grids(new Request(`http://a.test/?${note(text)}`))
  deepEqual((await (await send(query)).json()).data, [{ id: 1, name: 'a' }])
  ok([200, 400].includes((await send(damage(random, damage(random, query, 100)))).status))
}

export const filterChecks = {
  ...Object.fromEntries(Object.entries(SPELLINGS).map(([name, spell]) => [`${name} filters`, check(spell)])),
  grids: checkGrids,
}
