// D1's own `rows_read` for a page of 50 in a million rows. It sorts by the key, by a column with few ties, and by one
// that has only three values. Each has an index. The times include a request to workerd.
import { deepEqual } from 'node:assert/strict'
import { workerd } from '../support/workerd.ts'
import { interleave, median, milliseconds, report } from './measure.ts'

const DEEP = 900_000
const WAYS = ['OFFSET and COUNT(*)', 'ours, offset and total', 'kysely-cursor', 'ours, cursor']
const ORDERS = { id: 'the key', name: 'few ties', kind: 'three values' }
const TABLE = `CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL, kind INTEGER NOT NULL);
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000)
  INSERT INTO t SELECT i, 'n' || (i * 7919 % 400009), i % 3 FROM n;
  CREATE INDEX by_name ON t (name); CREATE INDEX by_kind ON t (kind)`

export async function d1(): Promise<void> {
  await using worker = await workerd(
    'test/bench/d1-worker.ts',
    { d1Databases: ['DB'], compatibilityFlags: ['nodejs_compat'] },
    { external: ['node:*'], alias: { crypto: 'node:crypto' } },
  )
  await (await worker.miniflare.getD1Database('DB')).prepare(TABLE).run()
  const read = async (job: object) =>
    (await fetch(worker.url, { method: 'POST', body: JSON.stringify(job) })).json()
  const rows = []
  for (const [field, order] of Object.entries(ORDERS)) {
    for (const offset of [0, DEEP]) {
      const jobs = {}
      for (const way of WAYS) {
        const before = offset && way.endsWith('cursor') ? await read({ way, field, offset: offset - 50 }) : {}
        jobs[way] = { way, field, offset, cursor: before.next }
      }
      const pages = {}
      const times = await interleave(WAYS, 15, (way) =>
        milliseconds(async () => {
          pages[way] = await read(jobs[way])
        }),
      )
      for (const way of WAYS) deepEqual(pages[way].ids, pages[WAYS[0]].ids)
      const cell = (way: string): string =>
        `${pages[way].read.toLocaleString('en')} (${median(times[way]).toFixed(0)} ms)`
      rows.push({ order, depth: offset, ...Object.fromEntries(WAYS.map((way) => [way, cell(way)])) })
    }
  }
  report('Rows read and time for a page of 50, on a million rows of local D1', rows)
}
