import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { get, linksOf, upTo, walk } from '../../support/http.ts'
import { cloudflare, postgres } from '../stores.ts'
import { behaviourSuite, blobs, integers, quoted, reals, texts } from './behaviour-suite.ts'

const [workers, pg] = await Promise.all([cloudflare(), postgres()])
afterAll(() => Promise.all([workers.close(), pg.close()]))

const times = quoted([
  '2026-01-01 00:00:00.0611',
  '2026-01-01 00:00:00.0615',
  '2026-01-01 00:00:00.061789',
  'infinity',
])

// Each column type, with the values that trip cursors up.
const sqliteColumns = {
  TEXT: [...texts, "CAST(x'610062' AS TEXT)", "CAST(x'61ff' AS TEXT)"],
  'TEXT COLLATE NOCASE': texts,
  'TEXT COLLATE RTRIM': texts,
  INTEGER: [...integers, "'text'", '0.5'],
  REAL: [...reals, '9e999', '-9e999'],
  BLOB: blobs,
  '': [...texts, ...integers, ...reals, ...blobs, '9', '10', '9e999'],
}
const postgresColumns = {
  text: texts,
  'text COLLATE "unicode"': texts,
  'char(3)': ["'a'", "'a '", "''", "'b'"],
  bigint: integers,
  float8: quoted([...reals, 'NaN', 'Infinity']),
  float4: quoted(['0.1', '0.3', '16777216']),
  numeric: quoted(['1.0', '1.00', '0.12345678901234567890123', '0.12345678901234567890124']),
  timestamp: times,
  timestamptz: times,
  date: quoted(['2026-01-01', '0044-03-15 BC']),
  bytea: quoted(['\\x', '\\x00', '\\xff']),
  boolean: ['true', 'false'],
  uuid: quoted(['00000000-0000-0000-0000-000000000001', 'ffffffff-0000-0000-0000-000000000001']),
  interval: quoted(['1 day', '24 hours', '-1 mon 3 days -0.000001 seconds', '-1 day -1 hour']),
  jsonb: quoted(['1', '"a"', 'null', '{"a": 1}']),
}

const stores = [
  ['D1', workers.store('d1'), sqliteColumns, 40],
  ['a D1 session', workers.store('session'), sqliteColumns, 5],
  ['Durable Object SQLite', workers.store('object'), sqliteColumns, 40],
  ['PostgreSQL', pg, postgresColumns, 60],
]

describe.each(stores)('%s', (_, store, columns, seeds) => behaviourSuite(store, columns, seeds))

test('on D1, one parameter too many is an error that names the limit', async () => {
  const sql = `SELECT value AS id FROM json_each('[1,2,3]') WHERE value IN (${upTo(100).map(() => '?')})`
  const paged = workers.store('d1').app({ sql, params: upTo(100), key: 'id' })
  await expect(walk(paged, '/?limit=2')).rejects.toThrow(/params must be at most 100 on D1.*got 101/)
})

test("on D1, numbered parameters work beside the cursor's own", async () => {
  const sql = "SELECT value AS id FROM json_each('[1,2,3,4]') WHERE value > ?2 AND value <> ?1 AND ?2 > 0"
  const paged = workers.store('d1').app({ sql, params: [3, 1], key: 'id' })
  expect(await walk(paged, '/?limit=1')).toEqual([[{ id: 2 }], [{ id: 4 }]])
})

test.each(['rank', 'rank AS score', 'bm25(f) AS score'])(
  'on D1, an FTS5 search by %s gives every match once',
  async (score) => {
    const { exec, app } = workers.store('d1')
    await exec(`DROP TABLE IF EXISTS f; CREATE VIRTUAL TABLE f USING fts5(body);
    INSERT INTO f VALUES ${upTo(12).map((n) => `('cat ${'dog '.repeat(n % 3)}')`)}`)
    const sql = `SELECT rowid AS id, ${score}, highlight(f, 0, '<', '>') AS marked FROM f WHERE f MATCH ?`
    const field = score.split(' ').at(-1)
    const paged = app({ sql, params: ['cat'], key: 'id', orderBy: [{ field, direction: 'asc' }] })
    expect((await walk(paged, '/?limit=3')).flat()).toEqual(
      await exec(`${sql.replace('?', "'cat'")} ORDER BY 2, 1`),
    )
  },
)

describe("D1's limits", () => {
  const { exec, app } = workers.store('d1')
  const names = (count) => upTo(count).map((n) => `c${n}`)
  const wide = (count) =>
    `SELECT id, ${names(count - 1).map((name, n) => `nullif(id % ${n + 2}, 0) AS ${name}`)} FROM w`
  const ids = (pages) => pages.flat().map(({ id }) => id)
  beforeAll(() =>
    exec(
      `CREATE TABLE w AS WITH RECURSIVE n(id) AS (SELECT 0 UNION ALL SELECT id + 1 FROM n WHERE id < 1099) SELECT id FROM n`,
    ),
  )

  test('99 columns work at any offset, and 100 are refused clearly', async () => {
    expect(ids(await walk(app({ sql: wide(99), key: 'id' }), '/?offset=1000'))).toEqual(upTo(100, 1000))
    await expect(walk(app({ sql: wide(100), key: 'id' }), '/')).rejects.toThrow(/TypeError.*at most 99 on D1/)
  })

  test.each([
    ['desc', 12],
    ['desc', 16],
    ['asc.nullslast', 4],
  ])('%s by %i columns', async (direction, count) => {
    const paged = app({ sql: `${wide(20)} WHERE id < 40`, key: 'id' }, { sortable: names(19) })
    const url = `/?order=${names(count).map((name) => `${name}.${direction}`)}`
    expect(ids(await walk(paged, `${url}&limit=7`))).toEqual(ids(await walk(paged, url)))
  })

  test('12 columns with NULLs placed', async () => {
    const paged = app({ sql: `${wide(20)} WHERE id < 40`, key: 'id' }, { sortable: names(19) })
    const url = `/?order=${names(12).map((name) => `${name}.nullslast`)}`
    expect(ids(await walk(paged, `${url}&limit=7`))).toEqual(ids(await walk(paged, url)))
  })

  test('a sort that makes too long a statement is a 400', async () => {
    const paged = app(
      { sql: `SELECT id, ${names(45).map((name) => `1 AS ${name}`)} FROM w`, key: 'id' },
      { sortable: names(45) },
    )
    const { next } = linksOf(await get(paged, `/?sort=${names(45).map((name) => `-${name}`)}`))
    expect(await (await get(paged, next)).json()).toMatchObject({
      code: 'invalid_sort',
      detail: expect.stringMatching(/it has 46/),
    })
  })
})
