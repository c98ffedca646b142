// Each real client, unmodified, filters a table on D1.
import { createRequire } from 'node:module'
import { PostgrestClient } from '@supabase/postgrest-js'
import Kitsu from 'kitsu'
import { afterAll, describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { defaultDialects, jsonApi, odata } from 'with-pagination/dialects'
import { fields, filters } from 'with-pagination/filters'
import { reactAdminProvider } from '../dialects/drivers.ts'
import { listen, span } from '../support/http.ts'
import { workerd } from '../support/workerd.ts'

const require = createRequire(import.meta.url)
const ODD = 'a,b (100%_"x")'
const cloud = await workerd(undefined, { d1Databases: ['DB'] })
const db = cloud.d1()
await db
  .prepare(`CREATE TABLE cities (id INTEGER PRIMARY KEY, name TEXT, country TEXT, capital INTEGER, founded TEXT);
    INSERT INTO cities VALUES (1, 'Oslo', 'NO', 1, '2026-01-01'), (2, 'Bergen', 'NO', 0, '2026-02-01'), (3, 'Koslan', 'RU', 0, NULL), (4, '${ODD}', 'SE', 0, NULL), (5, NULL, 'SE', 0, NULL);
    WITH RECURSIVE n(i) AS (SELECT 6 UNION ALL SELECT i + 1 FROM n WHERE i < 1200) INSERT INTO cities SELECT i, 'n' || i, 'US', 0, NULL FROM n`)
  .run()
const serve = (dialects) =>
  listen(
    withPagination(
      (_, page) => fromD1(db, page, { sql: "SELECT *, 'cities' AS type FROM cities", key: 'id' }),
      {
        filters: filters(
          { id: 'number', name: 'string', country: 'string', capital: 'boolean', founded: 'date' },
          { search: ['name'] },
        ),
        sortable: ['id'],
        allowParams: [],
        dialects,
      },
    ),
  )
const server = await serve([...defaultDialects, jsonApi()])
afterAll(() => Promise.all([server.close(), cloud.close()]))

const ids = (items) => items.map(({ id }) => id)

describe.each(['ra-data-simple-rest', 'ra-data-json-server'])('%s', async (name) => {
  const provider = await reactAdminProvider(name, server.url)
  const view = { pagination: { page: 1, perPage: 2 }, sort: { field: 'id', order: 'DESC' } }

  test.each([
    [{}, [1200, 1199], 1200],
    [{ country: 'NO', capital: false }, [2], 1],
    [{ q: 'osl' }, [3, 1], 2],
    [{ country: ['NO', 'SE'], id_gte: 2 }, [5, 4], 3],
    [{ name: ODD }, [4], 1],
    [{ founded_gte: '2026-01-15' }, [2], 1],
  ])('getList with %j', async (filter, expected, total) => {
    const list = await provider.getList('cities', { ...view, filter })
    expect([ids(list.data), list.total]).toEqual([expected, total])
  })

  test('getMany gets all of 1,000 records', async () => {
    expect(ids((await provider.getMany('cities', { ids: span(101, 1100) })).data)).toEqual(span(101, 1100))
  })

  test('getManyReference', async () => {
    const list = await provider.getManyReference('cities', {
      ...view,
      target: 'country',
      id: 'SE',
      filter: { id_ne: 5 },
    })
    expect([ids(list.data), list.total]).toEqual([[4], 1])
  })

  test('an unknown field is an error', async () => {
    await expect(provider.getList('cities', { ...view, filter: { colour: 'red' } })).rejects.toMatchObject({
      status: 400,
    })
  })
})

test('refine', async () => {
  const provider = require('@refinedev/simple-rest').default(server.url)
  const list = async (...given) => {
    const filters = given.map(([field, operator, value]) => ({ field, operator, value }))
    return ids((await provider.getList({ resource: 'cities', filters })).data)
  }
  expect(await list(['name', 'contains', 'osl'], ['country', 'ne', 'RU'])).toEqual([1])
  expect(await list(['country', 'in', ['NO', 'RU']], ['id', 'gte', 2], ['id', 'lte', 9])).toEqual([2, 3])
  expect(await list(['q', 'eq', '100%_'])).toEqual([4])
  expect(ids((await provider.getMany({ resource: 'cities', ids: span(1, 80) })).data)).toEqual(span(1, 80))
})

test.each([
  [(query) => query.eq('name', 'Oslo'), [1]],
  [(query) => query.eq('name', ODD), [4]],
  [(query) => query.in('name', ['Bergen', 'a,b']), [2]],
  [(query) => query.in('id', span(1, 200)), span(1, 200)],
  [(query) => query.ilike('name', '%OSL%').neq('country', 'RU'), [1]],
  [(query) => query.like('name', '%osl%'), [3]],
  [(query) => query.is('name', null), [5]],
  [(query) => query.ilike('name', '_SL_'), [1]],
  [(query) => query.not('id', 'in', `(${span(3, 1000)})`).lt('id', 1002), [1, 2, 1001]],
  [(query) => query.not('name', 'is', null).match({ country: 'SE' }), [4]],
  [(query) => query.is('capital', true), [1]],
  [(query) => query.gt('id', 1).lte('id', 3), [2, 3]],
  [(query) => query.or('country.eq.NO,country.eq.RU'), [1, 2, 3]],
  [(query) => query.lt('founded', new Date('2026-01-15').toISOString()), [1]],
])('postgrest-js: %s', async (narrow, expected) => {
  const query = new PostgrestClient(server.url).from('cities').select('*', { count: 'exact' })
  const { data, count } = await narrow(query).throwOnError()
  expect([ids(data), count]).toEqual([expected, expected.length])
})

test("postgrest-js: single() gives one object, or that client's error", async () => {
  const cities = () => new PostgrestClient(server.url).from('cities').select()
  expect((await cities().eq('id', 2).single()).data).toMatchObject({ name: 'Bergen' })
  expect((await cities().order('id', { ascending: false }).limit(1).single()).data).toMatchObject({
    id: 1200,
  })
  expect((await cities().eq('id', 0).maybeSingle()).data).toBeNull()
  for (const country of ['NO', 'US', 'none'])
    expect(await cities().eq('country', country).single()).toMatchObject({
      status: 406,
      error: { code: 'PGRST116' },
    })
})

test('postgrest-js: what is not served is an error with a message', async () => {
  const app = withPagination(
    (_, page) => fromArray([{ id: 1, name: 'Oslo' }], page),
    fields({ id: 'number' }),
  )
  await using own = await listen(app)
  const cities = () => new PostgrestClient(own.url).from('cities')
  expect((await cities().select('id, name')).data).toHaveLength(1)
  for (const [query, message] of [
    [cities().select().csv(), /cannot send that format/],
    [cities().select('id,nmae'), /fields \(id, name\), got "nmae"/],
    [cities().select('count'), /got "count"/],
    [cities().select().eq('id', 'x').range(0, 9), /id must be a number/],
  ])
    expect((await query).error.message).toMatch(message)
})

test.each([2, 4])('@odata/client, version %i', async (version) => {
  await using own = await serve([odata({ version })])
  const cities = require('@odata/client')
    .OData.New({ serviceEndpoint: `${own.url}/`, version: `v${version}` })
    .getEntitySet('cities')
  const query = async (filter) => ids(await cities.query(cities.newParam().filter(filter)))
  const field = (name) => cities.newFilter().property(name)
  const [from, to] = [new Date('2026-01-15'), new Date('2026-03-01')]
  expect(await query(field('country').in(['NO', 'RU']).property('id').ge(2))).toEqual([2, 3])
  expect(await query(field('name').eq(null))).toEqual([5])
  expect(await query(field('name').ne('Oslo').property('id').le(5))).toEqual([2, 3, 4, 5])
  expect(
    await query(field('founded')[version === 2 ? 'betweenDateTime' : 'betweenDateTimeOffset'](from, to)),
  ).toEqual([2])
  expect(await query(version === 2 ? "substringof('osl',name)" : "contains(name,'osl')")).toEqual([1, 3])
  expect(ids(await cities.query(cities.newParam().search('osl').format('json')))).toEqual([1, 3])
  expect(ids(await cities.find({ name: ODD }))).toEqual([4])
  expect(await cities.count(field('country').eq('SE'))).toBe(2)
})

test.each([
  [{ country: 'NO' }, [1, 2]],
  [{ name: ODD }, [4]],
  [{ id: '2,3' }, [2, 3]],
  [{ country: ['RU', 'SE'], id: { lt: 5 } }, [3, 4]],
])('kitsu with %j', async (filter, expected) => {
  const { data, meta } = await new Kitsu({ baseURL: server.url }).get('cities', { params: { filter } })
  expect([ids(data), meta.total]).toEqual([expected, expected.length])
})
