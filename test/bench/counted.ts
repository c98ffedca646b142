// The rows read for a page of 50 and its exact total, at 152 offsets and at the end, in both directions of three
// orders. One of those has only three values. The cost of a write is an average over a long run on a million rows.
import { deepEqual } from 'node:assert/strict'
import { DatabaseSync } from 'node:sqlite'
import { countedTable } from '../../src/sql.ts'
import { nodeStore } from '../sources/counted/stores.ts'
import { workerd } from '../support/workerd.ts'
import { interleave, median, milliseconds, report } from './measure.ts'

const INDEXES = 3
const SCHEMA =
  'CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL, kind INTEGER NOT NULL, seen); ' +
  'CREATE INDEX by_name ON t (name); CREATE INDEX by_kind ON t (kind)'
const numbers = (first: number, count: number): string =>
  `WITH RECURSIVE n(i) AS (SELECT ${first} UNION ALL SELECT i + 1 FROM n WHERE i < ${first + count - 1})`
const insert = (first: number, count: number, id = 'i * 2'): string =>
  `${numbers(first, count)} INSERT INTO t SELECT ${id}, 'n' || (i * 7919 % 400009), i % 3, 0 FROM n`

/** Each changes `count` rows, and has no effect on which rows the others find. */
const writes = (size: number, count: number) => ({
  'insert at the end': insert(size + 1, count),
  'insert anywhere': insert(1, count, `i * 7919 % ${size} * 2 + 1`),
  'update of a sort column': `UPDATE t SET kind = (kind + 1) % 3 WHERE id IN (${numbers(size / 2, count)} SELECT i * 2 FROM n)`,
  'update of another column': `UPDATE t SET seen = 1 WHERE id IN (${numbers(1, count)} SELECT i * 2 FROM n)`,
  delete: `DELETE FROM t WHERE id IN (${numbers(1, count)} SELECT i * 2 FROM n)`,
})

async function start(size: number) {
  const worker = await workerd('test/bench/counted-worker.ts', { d1Databases: ['DB'] })
  async function ask(...job: string[]) {
    const answer = await (await fetch(worker.url, { method: 'POST', body: JSON.stringify(job) })).json()
    if (answer.error) throw new Error(answer.error)
    return answer
  }
  await ask('write', SCHEMA)
  await ask('write', insert(1, size))
  return { ask, [Symbol.asyncDispose]: worker.close }
}

/** SQLite compiles a table's triggers each time that it prepares a write. */
async function triggers(): Promise<void> {
  const databases = { plain: new DatabaseSync(':memory:'), counted: new DatabaseSync(':memory:') }
  for (const database of Object.values(databases)) database.exec(SCHEMA)
  const indexes = [{}, { orderBy: ['name'] }, { orderBy: ['kind'] }]
  await countedTable({ table: 't', key: 'id', indexes }).install(nodeStore(databases.counted).db)
  const times = await interleave(Object.keys(databases), 1000, (name) =>
    milliseconds(() => databases[name].prepare('INSERT INTO t VALUES (?, ?, ?, ?)')),
  )
  const rows = Object.entries(databases).map(([table, database]) => ({
    table,
    'SQL stored, bytes': database.prepare('SELECT sum(length(sql)) AS size FROM sqlite_master').get().size,
    'preparing an insert, µs': Math.round(median(times[table]) * 1000),
  }))
  report('The triggers of three entries, on node:sqlite', rows)
}

export async function counted(): Promise<void> {
  await triggers()
  const pages = []
  const costs = []
  for (const size of [100_000, 1_000_000, 10_000_000]) {
    await using db = await start(size)
    async function measurePages(state: string): Promise<void> {
      const { reads, plain } = await db.ask('pages')
      const plainly = median(plain)
      pages.push({
        rows: size,
        state,
        median: median(reads),
        most: Math.max(...reads),
        'OFFSET and COUNT(*), 90% deep': plainly,
      })
    }
    const installed = await db.ask('install')
    await measurePages('new')
    if (size !== 1_000_000) continue

    const count = 100_000
    const each = (figure: number, rows: number): string => (figure / rows / INDEXES).toFixed(2)
    costs.push({ write: 'install', read: each(installed.read, size), written: each(installed.written, size) })
    await using bare = await start(size)
    for (const [write, sql] of Object.entries(writes(size, count))) {
      const [own, all] = [await bare.ask('write', sql), await db.ask('write', sql)]
      costs.push({
        write,
        read: each(all.read - own.read, count),
        written: each(all.written - own.written, count),
      })
    }
    await measurePages('after 500,000 writes')
    deepEqual((await db.ask('check')).result.problems, [])
  }
  report('Rows read for a page of 50 and its total, from a counted table on local D1', pages)
  report('Extra rows for each row and counted index', costs)
}
