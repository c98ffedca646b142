// Cursors that clients may have kept. Add samples for a new format version; never change or drop one.
import { afterAll, beforeAll, expect, test } from 'vitest'
import { get } from '../support/http.ts'
import { cloudflare, postgres } from './stores.ts'

const { store, close } = await cloudflare()
const pg = await postgres()
const table = { sql: 'SELECT * FROM t', key: 'id' }
const options = { sortable: ['a', 'b'] }
const apps = {
  d1: store('d1').app(table, options),
  postgres: pg.app(table, options),
  floats: pg.app({ sql: 'SELECT * FROM f', key: 'id' }, { sortable: ['a', 'b', 'c', 'd'] }),
  KV: store('KV').app({ prefix: 'k' }),
  R2: store('R2').app({ prefix: 'k' }),
}

beforeAll(async () => {
  await store('d1').exec(`CREATE TABLE t (id INTEGER PRIMARY KEY, a, b);
    INSERT INTO t VALUES (1, NULL, 1), (2, 0.1, 1), (3, 9007199254740993, 1), (4, hex(zeroblob(400)), 2), (5, 'å😀', 2), (6, x'00ff', 2), (7, x'01', 3)`)
  await pg.db.exec(`CREATE TABLE t (id int PRIMARY KEY, a timestamptz, b text);
    INSERT INTO t VALUES (1, '2026-01-01 00:00:00.000001Z', 'å'), (2, '2026-01-01 00:00:00.000002Z', 'å'), (3, NULL, repeat('x', 700)), (4, NULL, 'a')`)
  await pg.db.exec(`CREATE TABLE f (id int PRIMARY KEY, a float8, b text, c interval, d float4);
    INSERT INTO f VALUES (1, 1e-7, repeat('x', 700), '1 day', 0.1), (2, 2 / 3::float8, repeat('x', 700), '2 days', 0.2), (3, 1e21, 'y', '3 days', 0.3)`)
  for (const name of ['KV', 'R2'])
    await store(name).put([
      ['k1', ''],
      ['k2', ''],
      ['k3', ''],
    ])
})
afterAll(() => Promise.all([close(), pg.close()]))

const version1 = [
  ['d1', '?cursor=1AAEAATLsV0ot&limit=1', 3],
  ['d1', '?sort=a&cursor=1AAAAAAEAATHp4wrg&limit=1', 2],
  ['d1', '?sort=a&cursor=1AAIAAzAuMQEAATLBVMJ7&limit=1', 3],
  ['d1', '?sort=a&cursor=1AAEAEDkwMDcxOTkyNTQ3NDA5OTMBAAEzKh1EcQ&limit=1', 4],
  ['d1', '?sort=a&cursor=1AqvVy10BAAE0hYTL5w&limit=1', 5],
  ['d1', '?sort=a&cursor=1AAMABsOl8J-YgAEAATV2e0Du&limit=1', 6],
  ['d1', '?sort=a&cursor=1AAQAAgD_AQABNst_RcI&limit=1', 7],
  ['d1', '?sort=a&cursor=1AQMABsOl8J-YgAEAATUsyHib&limit=1', 4],
  ['d1', '?sort=-b%2Ca&cursor=1AAEAATIDAAbDpfCfmIABAAE1OtqKeQ&limit=1', 6],
  ['postgres', '?sort=a&cursor=1AAMAHTIwMjYtMDEtMDEgMDA6MDA6MDAuMDAwMDAxKzAwAQABMWniS3c&limit=1', 2],
  ['postgres', '?sort=a&cursor=1AAAAAAEAATO9A4FH&limit=1', 4],
  ['postgres', '?sort=-a&cursor=1AQMAHTIwMjYtMDEtMDEgMDA6MDA6MDAuMDAwMDAxKzAwAQABMWmBwvQ&limit=1', 2],
  ['postgres', '?sort=b&cursor=1Ajfv_kcBAAEzlY_txQ&limit=1', 1],
  ['floats', '?sort=a&cursor=1AAEABTFlLTA3AQABMa2MaPk&limit=1', 2],
  ['floats', '?sort=a&cursor=1AAEAEjAuNjY2NjY2NjY2NjY2NjY2NgEAATKboN3D&limit=1', 3],
  ['floats', '?sort=c&cursor=1AAEABTEgZGF5AQABMaQsMUI&limit=1', 2],
  ['floats', '?sort=d&cursor=1AAEAAzAuMQEAATHWf63B&limit=1', 2],
  ['floats', '?sort=b%2Ca%2Cc%2Cd&cursor=1AtC0eBMBAAExj7NQ3A&limit=1', 2],
  // The flags for a page that includes its row and for a key that repeats, placed NULLs, and an interval.
  ['d1', '?cursor=1BAEAATLRuish&limit=1', 2],
  ['d1', '?cursor=1CAEAATIAAZBVW1o&limit=1', 3],
  ['d1', '?sort=a.nullslast&cursor=1AAQAAQEBAAE3byIGVg&limit=1', 1],
  ['floats', '?sort=c&cursor=1AAgAHSswIG1vbnMgKzEgZGF5cyArMCBzZWNzICswIHVzAQABMdj66yk&limit=1', 2],
  ['KV', '?cursor=1YXpFPYl9N8o&limit=1', 'k2'],
  ['R2', '?cursor=1YXpJPaiFuUc&limit=1', 'k3'],
]

test.each(version1)('on %s, %s leads to %j', async (source, query, expected) => {
  const items = await (await get(apps[source], `/${query}`)).json()
  expect(items.map(({ id, key }) => id ?? key)).toEqual([expected])
})
