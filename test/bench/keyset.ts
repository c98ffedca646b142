// A cursor page from the middle of a table, by hand and through the library.
import { withPagination } from 'with-pagination'

export const TABLE = `CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL, country TEXT NOT NULL, population INTEGER NOT NULL, latitude REAL, longitude REAL);
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100000)
  INSERT INTO t SELECT i, 'Place ' || (i * 7919 % 40009), char(65 + i % 26, 65 + i % 7), i * 31 % 50021, i % 9000 / 100.0, i % 17999 / 100.0 FROM n;
  CREATE INDEX by_name ON t (name); CREATE INDEX by_country ON t (country, population)`

export const SOURCE = { sql: 'SELECT * FROM t', key: 'id' }

/** What people write: one query that compares row values, and `Response.json`. It checks nothing. */
function byHand(all, columns: string[]) {
  const sql = `SELECT * FROM t WHERE (${columns}) > (${columns.map(() => '?')}) ORDER BY ${columns} LIMIT ?`
  return async (request: Request): Promise<Response> => {
    const query = new URL(request.url).searchParams
    const limit = Number(query.get('limit'))
    const rows = await all(sql, [...JSON.parse(query.get('after')), limit + 1])
    const items = rows.slice(0, limit)
    const next = rows.length > limit ? JSON.stringify(columns.map((name) => items.at(-1)[name])) : null
    return Response.json({ items, next })
  }
}

/** Each contender gives its body for one of 20 pages. `all` runs a statement, and `source` pages SOURCE. */
export async function contenders(all, source, sort: string[], limit: number) {
  const columns = [...sort, 'id']
  const ours = withPagination((_request, page) => source(page), { sortable: columns })
  const hand = byHand(all, columns)
  const urls = { ours: [], byHand: [] }
  for (let offset = 1000; urls.ours.length < 20; offset += 4001) {
    const url = `http://api.test/items?limit=${limit}`
    const before = await ours(new Request(`${url}&sort=${columns}&offset=${offset}`))
    urls.ours.push(/<([^>]*)>; rel="next"/.exec(before.headers.get('link'))[1])
    const last = (await before.json()).at(-1)
    urls.byHand.push(`${url}&after=${encodeURIComponent(JSON.stringify(columns.map((name) => last[name])))}`)
  }
  const read = (handler, list) => async (index: number) =>
    (await handler(new Request(list[index % list.length]))).text()
  const both = { ours: read(ours, urls.ours), byHand: read(hand, urls.byHand) }
  for (const index of urls.ours.keys()) {
    if ((await both.ours(index)) !== JSON.stringify(JSON.parse(await both.byHand(index)).items))
      throw new Error('The pages differ')
  }
  return both
}
