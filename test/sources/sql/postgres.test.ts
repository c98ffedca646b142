import { afterAll, beforeAll, expect, test } from 'vitest'
import { fromSql } from 'with-pagination/sql'
import { sealCursor, utf8 } from '../../../src/sources/cursor.ts'
import { get, linksOf } from '../../support/http.ts'
import { postgres } from '../stores.ts'

const pg = await postgres()
const app = pg.app(
  { sql: 'SELECT * FROM t', key: 'id', count: false },
  { sortable: ['id', 'three', 'sparse', 'at', 'batch'] },
)

beforeAll(() =>
  pg.db.exec(`
    CREATE TABLE t AS SELECT i AS id, i % 3 AS three, CASE WHEN i % 3 <> 1 THEN i * 31 % 5000 END AS sparse,
      timestamptz '2026-01-01' + i / 2 * interval '1 microsecond' AS at, i / 10000 AS batch FROM generate_series(0, 29999) i;
    ALTER TABLE t ADD PRIMARY KEY (id);
    CREATE INDEX ON t (three, id); CREATE INDEX ON t (sparse, id); CREATE INDEX ON t (at, id); CREATE INDEX ON t (batch, id);
    CREATE INDEX ON t (three, sparse DESC, id); ANALYZE t`),
)
afterAll(pg.close)

const scans = (node) => [...(node['Relation Name'] ? [node] : []), ...(node.Plans ?? []).flatMap(scans)]

test.each(['id', 'three', '-three', 'sparse', '-sparse', 'at', 'batch', '-batch', 'three,-sparse'])(
  'sort=%s seeks in an index at any depth, both ways',
  async (sort) => {
    for (const offset of [60, 9975, 15_000, 19_975, 29_900]) {
      const links = linksOf(await get(app, `/?sort=${sort}&offset=${offset}`))
      for (const rel of ['next', 'prev']) {
        expect(await (await get(app, links[rel])).json()).toHaveLength(50)
        const { sql, params } = pg.statements.at(-1)
        const [{ 'QUERY PLAN': plans }] = await pg.exec(`EXPLAIN (ANALYZE, FORMAT JSON) ${sql}`, params)
        const nodes = scans(plans[0].Plan)
        const read = nodes.reduce(
          (sum, node) => sum + node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0),
          0,
        )
        expect(nodes.map((node) => node['Node Type'])).not.toContain('Seq Scan')
        expect(read, `${rel} from ${offset}`).toBeLessThanOrEqual(4 * 51)
      }
    }
  },
)

test.each([
  ['text for a number', 1, 'x'],
  ['a number out of range', 1, '99999999999999999999'],
  ['a NUL', 1, '\0'],
  ['a value of another type', 4, '2026-01-01'],
  ['an unknown type', 99, '1'],
])('a cursor that is well sealed but holds %s is a 400', async (_, tag, text) => {
  const cursor = sealCursor('["postgres","id","asc"]', [0, tag, 0, text.length, ...utf8(text)])
  expect(await (await get(app, `/?cursor=${cursor}`)).json()).toMatchObject({
    status: 400,
    code: 'invalid_cursor',
  })
})

test("an error in the user's own query is not blamed on a good cursor", async () => {
  await pg.db.exec(
    "CREATE TABLE texts AS SELECT i AS id, CASE i WHEN 6 THEN 'n/a' ELSE '1' END AS n FROM generate_series(1, 9) i; ALTER TABLE texts ADD PRIMARY KEY (id)",
  )
  const from = (sql, params) => pg.app({ sql, params, key: 'id', count: false })
  const { next } = linksOf(await get(from('SELECT id FROM texts'), '/?limit=4'))
  for (const failing of [
    from('SELECT id, n::int FROM texts'),
    from('SELECT id FROM texts WHERE id > $1', ['n/a']),
  ]) {
    expect(await (await get(failing, next)).text()).toMatch(/^error: invalid input syntax.*n\/a/)
  }
})

test('the rows that an offset skips have no cursor values worked out', async () => {
  const response = await get(app, '/?sort=-at&offset=20000&limit=2')
  expect((await response.json()).map(({ id }) => id)).toEqual([9999, 9998])
  const { sql, params } = pg.statements.at(-1)
  const [{ 'QUERY PLAN': plans }] = await pg.exec(`EXPLAIN (ANALYZE, VERBOSE, FORMAT JSON) ${sql}`, params)
  const nodes = (node) => [node, ...(node.Plans ?? []).flatMap(nodes)]
  const capturing = nodes(plans[0].Plan).filter(({ Output }) => `${Output}`.includes('json_build_array'))
  expect(Math.max(...capturing.map((node) => node['Actual Rows']))).toBe(3)
})

test('inside an or, ne leaves out the whole millisecond of a date', async () => {
  const sql =
    "SELECT id, timestamptz '2026-01-01Z' + id * interval '500 us' AS at FROM generate_series(0, 3) id"
  const others = { field: 'at', op: 'ne', value: new Date('2026-01-01') }
  const logic = [{ op: 'or', of: [{ field: 'id', op: 'lt', value: 0 }, others] }]
  const page = { offset: 0, limit: 9, sort: [], logic }
  const { items } = await fromSql(pg.exec, page, { engine: 'postgres', sql, key: 'id' })
  expect(items.map(({ id }) => id)).toEqual([2, 3])
})
