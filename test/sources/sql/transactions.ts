// A client's mistake is a 400 inside a transaction, and leaves it usable. Row-level security needs one.
import { beforeAll, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { fromSql } from 'with-pagination/sql'
import { sealCursor, utf8 } from '../../../src/sources/cursor.ts'
import { get, walk } from '../../support/http.ts'

const SCHEMA = [
  "CREATE TYPE mood AS ENUM ('sad', 'glad')",
  'CREATE TABLE notes (id uuid PRIMARY KEY, tenant int, mood mood, weight real, rank smallint, day date, host inet, mac macaddr)',
  "INSERT INTO notes SELECT md5(n::text)::uuid, n % 2, 'glad', n, n, date '2026-01-01' + n, '10.0.0.1' FROM generate_series(1, 20) n",
  'ALTER TABLE notes ENABLE ROW LEVEL SECURITY',
  "CREATE POLICY own ON notes USING (tenant = current_setting('app.tenant')::int)",
  'CREATE ROLE reader',
  'GRANT SELECT ON notes TO reader',
]

const FIELDS = {
  id: 'string',
  mood: 'string',
  weight: 'number',
  rank: 'string',
  day: 'string',
  host: 'string',
  mac: 'string',
}

export const notesApp = (read) =>
  withPagination((_, page) => read(page), { sortable: ['rank'], filters: filters(FIELDS, { logic: true }) })

const forged = (text) =>
  `cursor=${sealCursor('["postgres","id","asc"]', [0, 1, 0, text.length, ...utf8(text)])}`

export const MISTAKES = [
  ['id=x', 'invalid_filter'],
  [`id=${'0'.repeat(32)}&id=7`, 'invalid_filter'],
  ['mood=angry', 'invalid_filter'],
  ['or=(mood.eq.sad,mood.gt.angry)', 'invalid_filter'],
  ['weight=1e-50', 'invalid_filter'],
  ['rank=40000', 'invalid_filter'],
  ['day=2026-02-30', 'invalid_filter'],
  ['day=3', 'invalid_filter'],
  ['day=2026-01-01 25:00:00', 'invalid_filter'],
  ['day=2026-01-01T10:61:00Z', 'invalid_filter'],
  ['host=10.0.0.256', 'invalid_filter'],
  [forged('x'), 'invalid_cursor'],
]

/** `run(sql, params)` uses one connection. */
export function transactionSuite(run) {
  const appOf = (sql, params = []) =>
    notesApp((page) => fromSql(run, page, { engine: 'postgres', sql, params, key: 'id' }))
  const app = appOf('SELECT * FROM notes')
  async function asTenant(work) {
    for (const sql of ['BEGIN', 'SET LOCAL ROLE reader', "SET LOCAL app.tenant = '1'"]) await run(sql)
    await work().finally(() => run('ROLLBACK'))
  }
  const expectTenantsRows = async () =>
    expect((await walk(app, '/?sort=rank&mood=glad&limit=3')).flat().map(({ rank }) => rank)).toEqual([
      1, 3, 5, 7, 9, 11, 13, 15, 17, 19,
    ])

  beforeAll(async () => {
    for (const sql of SCHEMA) await run(sql)
  })

  test.each(MISTAKES)('?%s is a 400, and the transaction goes on', (params, code) =>
    asTenant(async () => {
      expect(await (await get(app, `/?${params}`)).json()).toMatchObject({ status: 400, code })
      await expectTenantsRows()
    }),
  )

  test.each(['mac=x', 'day=Feb 30 2026'])('?%s, which only the server can judge, is a 400 too', (params) =>
    asTenant(async () => {
      const [{ version }] = await run("SELECT current_setting('server_version_num')::int AS version")
      expect(await (await get(app, `/?${params}`)).json()).toMatchObject({ code: 'invalid_filter' })
      if (version >= 160_000) await expectTenantsRows()
    }),
  )

  test("a bad value of the user's own is not blamed on the client", () =>
    asTenant(() =>
      expect(get(appOf('SELECT * FROM notes WHERE id = $1', ['mine']), '/?mood=glad')).rejects.toThrow(
        '"mine"',
      ),
    ))

  test('a value that a migration has added since the types were read is served', async () => {
    expect((await get(app, '/?mood=calm')).status).toBe(400)
    await run("ALTER TYPE mood ADD VALUE 'calm'")
    expect((await get(app, '/?mood=calm')).status).toBe(200)
  })

  test("with the schema's name in a comment, one tenant's types are not taken for another's", () =>
    asTenant(async () => {
      await run('RESET ROLE')
      for (const [schema, type, status] of [
        ['a', 'text', 200],
        ['b', 'uuid', 400],
      ]) {
        for (const sql of [
          `CREATE SCHEMA ${schema}`,
          `SET LOCAL search_path = ${schema}`,
          `CREATE TABLE notes (id ${type})`,
        ])
          await run(sql)
        expect((await get(appOf(`SELECT * FROM notes /* ${schema} */`), '/?id=x')).status).toBe(status)
      }
      expect(await run('SELECT * FROM notes')).toEqual([])
    }))

  test("a client's value cannot take the place of a parameter that the user forgot", () =>
    expect(get(appOf('SELECT * FROM notes WHERE tenant = $1'), '/?rank=1')).rejects.toThrow(
      'params must be one for each',
    ))
}
