// Column names, encodings and cursors that few people have.
import { DatabaseSync } from 'node:sqlite'
import { expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { fromSql } from 'with-pagination/sql'
import { sealCursor } from '../../../src/sources/cursor.ts'
import { get, upTo, walk } from '../../support/http.ts'

function app(setUp, options) {
  const db = new DatabaseSync(':memory:')
  db.exec(setUp)
  const run = (sql, params) => db.prepare(sql).all(...params)
  return withPagination((_, page) => fromSql(run, page, { sql: 'SELECT * FROM t', key: 'id', ...options }))
}

test('columns can be named like times of day', async () => {
  const slots = app('CREATE TABLE t (id, "09:00", "09:30", "10:1"); INSERT INTO t VALUES (1, 2, 3, 4)')
  expect(await walk(slots, '/')).toEqual([[{ id: 1, '09:00': 2, '09:30': 3, '10:1': 4 }]])
})

test('a text cursor works in a database that is stored as UTF-16', async () => {
  const setUp =
    "PRAGMA encoding = 'UTF-16be'; CREATE TABLE t (id); INSERT INTO t VALUES ('a'), ('乁'), ('乂'), ('乃')"
  expect((await walk(app(setUp), '/?limit=1')).flat().map(({ id }) => id)).toEqual(['a', '乁', '乂', '乃'])
})

test('a cursor that is well sealed gives a page or a 400, whatever its flags and values', async () => {
  const ids = app('CREATE TABLE t (id UNIQUE); INSERT INTO t VALUES (1), (2), (NULL)')
  const one = [1, 0, 1, 49]
  const statuses = new Set()
  for (const flags of upTo(17)) {
    for (const rest of [
      [],
      [0, 0],
      [0, 0, 0],
      [0, 0, 0, 0, 0],
      one,
      [...one, 0, 0],
      [...one, 0, 1],
      [0, 0, 0, 0, ...one],
    ])
      statuses.add(
        (await get(ids, `/?cursor=${sealCursor('["sqlite","id","asc"]', [flags, ...rest])}`)).status,
      )
  }
  expect([...statuses].sort()).toEqual([200, 400, 410])
})
