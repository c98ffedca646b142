// What a search without an index costs, and a cursor page among ties on PostgreSQL.
import { DatabaseSync } from 'node:sqlite'
import { PGlite } from '@electric-sql/pglite'
import { fromSql } from 'with-pagination/sql'
import { pageOf } from '../sources/counted/stores.ts'
import { interleave, median, milliseconds, ratio, report, rowsIn } from './measure.ts'

async function scans(): Promise<void> {
  const alphabets = { ASCII: 'abcdefghijklmnopqrstuvwxyz', Cyrillic: 'абвгдежзиклмнопрстуфхцчшэя' }
  using db = new DatabaseSync(':memory:')
  const rows = []
  for (const [name, letters] of Object.entries(alphabets)) {
    const word = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31].map(
      (step) => `substr('${letters}', 1 + i * ${step} / ${step + 24} % 26, 1)`,
    )
    db.exec(
      `CREATE TABLE ${name} AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50000) SELECT i AS id, ${word.join(' || ')} AS name FROM n`,
    )
  }
  for (const [table, text] of [
    ['ASCII', 'ålesund'],
    ['Cyrillic', 'москва'],
    ['Cyrillic', 'съешь же ещё этих мягких булок'],
  ]) {
    const searches = { ascii: 'q'.padEnd(text.length, 'moskva'), other: text }
    const times = await interleave(Object.keys(searches), 10, (name) => {
      const page = pageOf({ filter: [{ field: ['name'], op: 'search', value: searches[name] }] })
      return milliseconds(() =>
        fromSql((sql, params) => db.prepare(sql).all(...params), page, {
          sql: `SELECT * FROM ${table}`,
          key: 'id',
        }),
      )
    })
    rows.push({
      rows: table,
      text,
      ms: Math.round(median(times.other)),
      '/ an ASCII text': ratio(times.other, times.ascii),
    })
  }
  report('Time for a search of 50,000 rows without an index, on node:sqlite', rows)
}

async function ties(): Promise<void> {
  await using db = await PGlite.create()
  await db.exec(`CREATE TABLE t AS SELECT i AS id, timestamptz '2026-01-01' + i / 20000 * interval '1 day' AS at, i % 3 AS kind
    FROM generate_series(0, 199999) i; ALTER TABLE t ADD PRIMARY KEY (id);
    CREATE INDEX ON t (at, id); CREATE INDEX ON t (kind, id); CREATE INDEX ON t (kind, at, id); ANALYZE t`)
  const source = { engine: 'postgres', sql: 'SELECT * FROM t', key: 'id' } as const
  const run = async (sql, params) => (await db.query(sql, params)).rows
  const rows = []
  for (const fields of [['at'], ['kind'], ['kind', 'at']]) {
    const reads = []
    async function explain(sql, params) {
      const [{ 'QUERY PLAN': plans }] = await run(`EXPLAIN (ANALYZE, FORMAT JSON) ${sql}`, params)
      reads.push(rowsIn(plans[0].Plan))
      return run(sql, params)
    }
    for (const direction of ['asc', 'desc']) {
      for (let offset = 9970; offset < 200_000; offset += 10_000) {
        const page = pageOf({
          limit: 20,
          sort: fields.map((field) => ({ field, direction })),
          wantsTotal: false,
        })
        const { next, prev } = await fromSql(run, { ...page, offset }, source)
        for (const cursor of [next, prev]) await fromSql(explain, { ...page, cursor }, source)
      }
    }
    rows.push({ order: [...fields, 'id'].join(', '), 'most rows read': Math.max(...reads) })
  }
  report('A cursor page of 20 in 200,000 rows with heavy ties, on PostgreSQL', rows)
}

export async function cost(): Promise<void> {
  await scans()
  await ties()
}
