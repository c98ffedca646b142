// Handlers with one planted fault each. checkEndpoint must report it, with its cause.
import { DatabaseSync } from 'node:sqlite'
import { describe, expect, test } from 'vitest'
import { fromArray, loadPage, PaginationError } from 'with-pagination'
import { fields } from 'with-pagination/filters'
import { fromSql } from 'with-pagination/sql'
import { checkEndpoint } from 'with-pagination/testing'
import { upTo } from '../support/http.ts'
import { random } from '../support/random.ts'
import { insertOf, OPTIONS, productsOf, SQLITE_TABLE } from './products.ts'

const SORTS = { sortable: ['price', 'stock'], pagesBy: 'cursor' }

describe.each([24, 200])('in %i rows', (count) => {
  const rows = productsOf(count)
  const db = new DatabaseSync(':memory:')
  db.exec(`${SQLITE_TABLE}; ${insertOf(rows)}`)
  const run = (sql, params) => db.prepare(sql).all(...params)
  const bySql = (sql, more?) => (page) => fromSql(run, page, { sql, key: 'id', ...more })
  const right = (page) => fromArray(rows, page)
  const changed = (change) => (page) => right({ ...page, ...change(page) })
  const withoutOp = (op) => changed(({ filter }) => ({ filter: filter.filter((one) => one.op !== op) }))
  const r = random(2)
  const shuffled = () =>
    rows
      .map((row) => [r.int(1e6), row])
      .sort(([one], [other]) => one - other)
      .map(([, row]) => row)

  /** A keyset as people write it by hand. `after` is its condition, for a column and an operator. */
  const byHand = (after) => (page) => {
    const { field = 'id', direction = 'asc' } = page.sort[0] ?? {}
    const where = page.cursor ? after(field, direction === 'asc' ? '>' : '<') : '1'
    const sql = `SELECT * FROM products, (SELECT ? ->> 0 AS v, ? ->> 1 AS k) WHERE ${where}`
    const order = `ORDER BY ${field} ${direction}, id ${direction} LIMIT ${page.limit + 1}`
    const found = run(`${sql} ${order}`, [page.cursor ?? '[]', page.cursor ?? '[]'])
    const items = found.slice(0, page.limit).map(({ v, k, ...item }) => item)
    const last = items.at(-1)
    return { items, next: found[page.limit] ? JSON.stringify([last[field], last.id]) : null }
  }

  const FAULTS = {
    'a key that one row of a join repeats': [
      bySql('SELECT p.id, p.name, n FROM products p JOIN (SELECT 1 n UNION SELECT 2) ON n = 1 OR p.id = 17'),
      {},
      /key must be unique, but it repeats/,
    ],
    'a row that an offset handler gives twice': [
      (page) => fromArray([...rows, rows[3]], page),
      {},
      /more than once. Its key repeats/,
    ],
    'an order that changes': [(page) => fromArray(shuffled(), page), {}, /another order.*must end in a key/],
    'ties that are broken anew for each page size': [
      (page) => fromArray(page.sort[0] && page.limit % 2 ? rows.toReversed() : rows, page),
      { sortable: ['stock'] },
      /lost or repeated. The order is not stable/,
    ],
    'an ignored sort': [
      changed(() => ({ sort: [] })),
      { sortable: ['price'] },
      /ignores the sort by "price"/,
    ],
    'an ignored sort of an enum': [
      changed(() => ({ sort: [] })),
      fields({ kind: ['tool', 'part', 'kit'] }),
      /ignores the sort by "kind"/,
    ],
    'an ignored direction': [
      changed(({ sort }) => ({ sort: sort.map(({ field }) => ({ field, direction: 'asc' })) })),
      { sortable: ['name'] },
      /sort=-name gives the same order.*or its direction/,
    ],
    'a sort by another field': [
      changed(({ sort }) => ({ sort: sort.map((term) => ({ ...term, field: 'id' })) })),
      { sortable: ['code'] },
      /ignores the sort by "code"/,
    ],
    'a number that is sorted as text': [
      bySql('SELECT id, CAST(id AS TEXT) AS rank FROM products'),
      { sortable: ['rank'], filters: fields({ rank: 'number' }).filters },
      /puts "\d+" before "\d+".*a number's text/,
    ],
    'a sort that drops NULLs': [
      (page) => fromArray(page.sort[0] ? rows.filter(({ price }) => price !== null) : rows, page),
      { sortable: ['price'] },
      /sort=price loses .*inner join/,
    ],
    'an ignored filter': [
      changed(({ filter }) => ({ filter: filter.filter(({ field }) => field !== 'name') })),
      OPTIONS,
      /name\[eq\]=.*does not pass.*a filter on "name"/,
    ],
    'an ignored range': [withoutOp('gt'), OPTIONS, /\[gt\]=.*does not pass/],
    'an ignored text match': [withoutOp('contains'), OPTIONS, /\[contains\]=.*does not pass/],
    'a text match that keeps case': [
      changed(({ filter }) => ({ filter: filter.map((one) => ({ ...one, matchCase: true })) })),
      fields({ code: 'string' }),
      /\[contains\]=.*which passes/,
    ],
    ...Object.fromEntries(
      ['startsWith', 'endsWith'].map((op) => [
        `${op} that is taken for contains`,
        [
          changed(({ filter }) => ({
            filter: filter.map((one) => (one.op === op ? { ...one, op: 'contains' } : one)),
          })),
          fields({ kind: 'string' }),
          new RegExp(`\\[${op}\\]=.*does not pass`),
        ],
      ]),
    ),
    'a filter that a sort puts out': [
      changed(({ sort, filter }) => ({ filter: sort[0] ? [] : filter })),
      fields({ id: 'number' }),
      /sort=-id&id\[eq\]=.*does not pass/,
    ],
    'logic that is ignored on the key': [
      changed(() => ({ logic: [] })),
      fields({ id: 'number' }, { logic: true }),
      /filter=.*does not pass/,
    ],
    'a prev that is a copy of next': [
      async (page) => {
        const found = await bySql('SELECT * FROM products')(page)
        return { ...found, prev: page.cursor && found.next }
      },
      {},
      /On the way back/,
    ],
    'an ignored test for NULL': [withoutOp('isNull'), OPTIONS, /\[null\]=true.*does not pass/],
    'an ignored second condition': [
      changed(({ filter }) => ({ filter: filter.slice(0, 1) })),
      fields({ price: 'number' }),
      /\[gte\]=.*\[lte\]=.*does not pass/,
    ],
    'ignored logic': [changed(() => ({ logic: [] })), OPTIONS, /filter=.*does not pass/],
    'a search that is lost on the next page': [
      (page) => bySql('SELECT * FROM products')(page.cursor ? { ...page, filter: [] } : page),
      fields({}, { search: ['kind'] }),
      /q=.*cursor=.*lost or repeated/,
    ],
    "a search that replaces the query's own condition": [
      (page) => fromArray(page.filter[0] ? rows : rows.filter(({ id }) => id % 2), page),
      fields({}, { search: ['kind'] }),
      /does not have without a search/,
    ],
    ...Object.fromEntries(
      [
        ['a comma', 'Paris, TX', (text) => text.split(',')[0]],
        ['an accent', 'Besançon', (text) => text.replace('ç', 'c')],
        ['a quote', "L'Aquila", (text) => text.replace("'", "''")],
      ].map(([sign, city, spoil]) => [
        `a filter that spoils ${sign}`,
        [
          (page) =>
            fromArray(
              rows.map(({ id }) => ({ id, city: id === 3 ? city : `Town ${id % 7}` })),
              {
                ...page,
                filter: page.filter.map((one) =>
                  one.op === 'eq' ? { ...one, value: spoil(one.value) } : one,
                ),
              },
            ),
          fields({ city: 'string' }),
          /city\[eq\]=.*lacks id 3/,
        ],
      ]),
    ),
    'a sort of text that goes the wrong way': [
      (page) =>
        fromArray(
          rows.map(({ id }) => ({ id, city: `Town ${String.fromCharCode(65 + (id % 22))}` })),
          {
            ...page,
            sort: page.sort.map((term) => ({
              ...term,
              direction: term.direction === 'asc' ? 'desc' : 'asc',
            })),
          },
        ),
      { sortable: ['city'] },
      /ignores the sort by "city" or its direction/,
    ],
    'a search that leaves the tenant, where tenants share no word': [
      (page) =>
        fromArray(
          rows.flatMap(({ id }) =>
            id % 2 || page.filter[0] ? { id, name: `${id % 2 ? 'banana' : 'papaya'}${id}` } : [],
          ),
          page,
        ),
      fields({}, { search: ['name'] }),
      /q=a.*does not have without a search/,
    ],
    'a list that has no query in related': [
      bySql('SELECT * FROM products'),
      fields({ labels: 'string[]' }),
      /with the option related.*No filter on "labels" can work/,
    ],
    'an ignored search': [withoutOp('search'), OPTIONS, /ignores the search/],
    'a search that lacks a field': [
      changed(({ filter }) => ({ filter: filter.map((one) => ({ ...one, field: ['name'] })) })),
      fields({}, { search: ['name', 'code'] }),
      /does not look in "code"/,
    ],
    'a filter that later pages forget': [
      (page) => bySql('SELECT * FROM products')(page.cursor ? { ...page, filter: [] } : page),
      fields({ stock: 'number' }),
      /stock\[ne\]=.*cursor=/,
    ],
    'an ignored offset': [changed(() => ({ offset: 0 })), {}, /offset=1.*ignores page.offset/],
    'an offset that is taken for a page number': [
      changed(({ offset, limit }) => ({ offset: offset * limit })),
      {},
      /skips another number of items/,
    ],
    'an ignored cursor': [
      ({ limit, cursor = '' }) => ({
        items: rows.slice(0, limit),
        next: limit < count ? `${cursor}x` : null,
      }),
      { pagesBy: 'cursor' },
      /ignores page.cursor/,
    ],
    'a cursor that loses ties': [
      byHand((field, op) => `${field} ${op} v`),
      { ...SORTS, sortable: ['stock'] },
      /sort=stock&cursor=.*between tied items/,
    ],
    'a cursor that loses NULLs': [
      byHand((field, op) => `(${field}, id) ${op} (v, k)`),
      SORTS,
      /sort=price&cursor=.*at NULLs/,
    ],
    'a cursor that repeats its row': [
      byHand(() => 'id >= k - 1'),
      { pagesBy: 'cursor' },
      /lost or repeated|must be a new cursor/,
    ],
    'a cursor that is refused': [
      ({ limit, cursor }) => {
        if (cursor) throw new PaginationError('invalid_cursor', 'No.')
        return { items: rows.slice(0, limit), next: limit < count ? 'a' : null }
      },
      { pagesBy: 'cursor' },
      /refuses a cursor that it gave/,
    ],
    'a page back that comes reversed': [
      async (page) => {
        const isBack = page.cursor?.startsWith('<')
        const found = await bySql('SELECT * FROM products')({
          ...page,
          cursor: page.cursor?.replace('<', ''),
        })
        const items = isBack ? found.items.toReversed() : found.items
        return { ...found, items, prev: found.prev && `<${found.prev}` }
      },
      {},
      /On the way back/,
    ],
    "a total that lacks the tenant's condition": [
      bySql('SELECT * FROM products WHERE shop = 1', { count: () => count }),
      {},
      new RegExp(`the total ${count}, but.*lacks a condition`),
    ],
    'a total that lacks the filter': [
      (page) => ({ ...right(page), total: count }),
      fields({ stock: 'number' }),
      /stock\[eq\]=.*the total/,
    ],
    'a total that is too low': [(page) => ({ ...right(page), total: count - 1 }), {}, /total/],
    'a capped store': [changed(({ limit }) => ({ limit: Math.min(limit, 10) })), {}, /only 10 items.*cap/],
    'a capped store with no total': [
      ({ offset, limit }) => ({ items: rows.slice(offset, offset + Math.min(limit, 10)) }),
      {},
      /end without it after 10 items.*cap/,
    ],
    'a capped driver': [
      (page) =>
        fromSql((...all) => run(...all).slice(0, 10), page, { sql: 'SELECT * FROM products', key: 'id' }),
      {},
      /caps its pages/,
    ],
    'a misspelt field in SQL': [
      bySql('SELECT * FROM products'),
      fields({ prize: 'number' }),
      /sort=prize.*no such column.*500. Check that the query has the field "prize"/,
    ],
    'a misspelt field in an array': [right, fields({ prize: 'number' }), /No item has a field "prize"/],
    'a wrong type': [right, fields({ code: 'number' }, { sort: [] }), /declared type of "code" does not fit/],
  }

  test.each(Object.keys(FAULTS))('it reports %s', async (name) => {
    const [handler, options, sentence] = FAULTS[name]
    const { ok, problems } = await checkEndpoint('/products', handler, options)
    expect(ok).toBe(false)
    expect(problems).toContainEqual(expect.stringMatching(sentence))
    for (const problem of problems) expect(problem).toMatch(/^GET \/products\S* .*\.$/)
  })

  test('it reports nothing once the cursor by hand is right', async () => {
    const handler = byHand((field, op) => `(${field}, id) ${op} (v, k)`)
    const options = { ...SORTS, sortable: ['stock', 'name'] }
    expect(await checkEndpoint('/products', handler, options)).toEqual({ ok: true, problems: [] })
  })

  test.each([
    'a cursor that loses NULLs',
    'an ignored filter',
    'ignored logic',
    'an ignored second condition',
  ])('the request in the report of %s asks for the page that the check asked for', async (name) => {
    const [handler, options] = FAULTS[name]
    const asked = []
    const noting = ({ sort, filter, logic, cursor, ...page }) => {
      asked.push(JSON.stringify([sort, filter, logic, cursor]))
      return handler({ sort, filter, logic, cursor, ...page })
    }
    const { problems } = await checkEndpoint('/products', noting, options)
    const byCheck = asked.splice(0)
    await loadPage(problems[0].split(' ')[1], noting, options)
    expect(byCheck).toContain(asked[0])
  })
})

test('too little data is a problem', async () => {
  const rows = productsOf(9).map((row) => ({ ...row, shop: 1, note: null }))
  const check = async (some) => (await checkEndpoint('/p', (page) => fromArray(some, page), OPTIONS)).problems
  expect(await check(rows.slice(0, 2))).toEqual([
    'GET /p has too little data to be checked. It needs at least 3 items.',
  ])
  expect(await check(rows)).toEqual([
    expect.stringMatching(/sort=shop has too little data.*two different values of "shop"/),
    expect.stringMatching(/sort=note has too little data/),
  ])
})

test('a huge table is walked as far as the limit, and the report says so', async () => {
  let read = 0
  const handler = ({ offset, limit }) => {
    read += limit
    return { items: upTo(limit, offset).map((id) => ({ id })), total: 1e9 }
  }
  const { problems } = await checkEndpoint('/p', handler, fields({ id: 'number' }))
  expect(problems).toEqual([expect.stringMatching(/more than 5000 items, so the check stopped/)])
  expect(read).toBeLessThan(20_000)
})

test('pages that never end stop at the limit of requests', async () => {
  let calls = 0
  const { problems } = await checkEndpoint('/p', () => ({ items: [], next: `${++calls}` }))
  expect(problems).toEqual([expect.stringMatching(/stops after 20000 requests/)])
  expect(calls).toBe(20_000)
})

test('a URL that is refused, and a result that is none, are problems. Bad arguments are errors', async () => {
  const refusing = () => Promise.reject(new PaginationError('tenant', 'Name a tenant.'))
  expect((await checkEndpoint('/p', refusing)).problems).toEqual([expect.stringMatching(/Name a tenant/)])
  expect((await checkEndpoint('/p', () => new Response())).problems).toEqual([
    expect.stringMatching(/a Response with the status 200/),
  ])
  await expect(checkEndpoint('/p', {})).rejects.toThrow(/handler must be a function/)
  await expect(checkEndpoint('/p', refusing, { maxlimit: 1 })).rejects.toThrow(/maxlimit/)
})
