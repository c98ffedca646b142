// On D1, a filter that is too large is the client's mistake, and a parameter that is missing is the user's.
import { afterAll, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { filters } from 'with-pagination/filters'
import { get, span } from '../../support/http.ts'
import { workerd } from '../../support/workerd.ts'

const server = await workerd(undefined, { d1Databases: ['DB'] })
afterAll(server.close)
const LETTERS = 'абвгдежзийклмнопрстуфхцч'
await server.d1().exec(`CREATE TABLE notes (id INTEGER PRIMARY KEY, tenant, a, b, c, d, e)
  INSERT INTO notes (tenant, e) VALUES (1, '${span(0, 19).map((n) => LETTERS + n)}'), (2, 'x')`)

const appOf = (sql, params = []) =>
  withPagination((_, page) => fromD1(server.d1(), page, { sql, params, key: 'id' }), {
    filters: filters({ id: 'number' }, { search: [...'abcde'], logic: true }),
  })

test('long Cyrillic search terms over five fields give the row, or a 400 once they are too many', async () => {
  const outcomes = new Set()
  for (const count of [1, 4, 12, 19]) {
    const terms = span(1, count).map((n) => LETTERS.toUpperCase() + n)
    const body = await (await get(appOf('SELECT * FROM notes'), `/?$search=${terms.join(' ')}`)).json()
    outcomes.add(body.error?.message ?? `${body.value.map(({ id }) => id)}`)
  }
  expect([...outcomes]).toEqual(['1', expect.stringMatching(/too large for this database/)])
})

test("a query of the user's that is too large by itself stays an error", async () => {
  const sql = `SELECT * FROM notes WHERE a <> '${'x'.repeat(100_000)}'`
  await expect(get(appOf(sql), '/?id=1')).rejects.toThrow(/too long|100 KB|TOOBIG/)
})

test.each(['tenant = ?', 'tenant = ?1'])(
  "with %s and no params, a client's value does not choose the tenant",
  (where) =>
    expect(get(appOf(`SELECT * FROM notes WHERE ${where}`), '/?id=2')).rejects.toThrow(
      /params must be|parameter bindings/,
    ),
)
