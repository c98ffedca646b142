// A page by cursor on MariaDB, or on the server that MYSQL_URL names: the rows that it reads by the server's
// `Handler_read` counters, and its time. Pages of 20 are read at seven depths and in both directions, in orders with
// few ties, with many, and with NULLs.
import { withPagination } from 'with-pagination'
import { fromSql } from 'with-pagination/sql'
import { MYSQL_QUERIES, mysqlStatements, mysqlStore } from '../sources/budget/mysql.ts'
import { COUNTS_ALL, startMysql } from '../support/mysql.ts'
import { interleave, median, milliseconds, ratio, report } from './measure.ts'

const ROWS = 200_000
const DEPTHS = [0.001, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999]
const SORTS = { id: 'id', 'few ties': 'at', 'heavy ties': 'name', 'ties and NULLs': 'score' }

const pageOf = (field, direction, more) => ({ offset: 0, limit: 20, sort: [{ field, direction }], ...more })

async function mostRead(store, { sql, params }, field): Promise<number> {
  const read = (page) => store.page(page, { sql, params, key: 'id' })
  const { total } = await read(pageOf(field, 'asc', { wantsTotal: true }))
  let most = 0
  for (const direction of ['asc', 'desc'])
    for (const depth of DEPTHS) {
      const { next, prev } = await read(pageOf(field, direction, { offset: Math.floor(depth * total) }))
      for (const cursor of [next, prev].filter(Boolean))
        most = Math.max(most, (await store.cost(() => read(pageOf(field, direction, { cursor })))).read)
    }
  return most
}

async function rowsRead(server): Promise<void> {
  const uncapped = ", optimizer_adjust_secondary_key_costs = 'disable_max_seek'"
  const cases = [
    ['a table', 'an integer key', {}],
    ['a table, by execute', 'an integer key', { method: 'execute' }],
    ['a tenant with 86% of it', 'a large tenant', {}],
    server.isMariadb
      ? ['the same, with disable_max_seek', 'a large tenant', { set: COUNTS_ALL + uncapped }]
      : ['the same, by execute', 'a large tenant', { method: 'execute' }],
  ]
  const lines = []
  for (const [query, name, options] of cases) {
    const store = mysqlStore(await server.connect({ set: COUNTS_ALL, ...options }))
    const line = { query }
    for (const [label, field] of Object.entries(SORTS))
      line[label] = await mostRead(store, MYSQL_QUERIES[name].options, field)
    lines.push(line)
  }
  report(`The most rows that a page of 20 reads, on ${server.version}`, lines)
}

/** What people write: one query, and `Response.json`. It checks nothing. */
const byHand = (run, where) => async (request: Request) => {
  const [name, id] = JSON.parse(new URL(request.url).searchParams.get('after'))
  const sql = `SELECT * FROM plain WHERE ${where} (name > ? OR name = ? AND id > ?) ORDER BY name, id LIMIT 21`
  const items = (await run(sql, [name, name, id])).slice(0, 20)
  return Response.json(items, { headers: { next: JSON.stringify([items.at(-1).name, items.at(-1).id]) } })
}

async function timeOf(run, filter) {
  const source = { engine: 'mysql', sql: 'SELECT * FROM plain', key: 'id', count: false }
  const ours = withPagination((_, page) => fromSql(run, { ...page, filter }, source), { sortable: ['name'] })
  const handlers = { ours, byHand: byHand(run, filter[0] ? 'tenant > 0 AND' : '') }
  const urls = { ours: [], byHand: [] }
  for (let offset = 1000; offset < ROWS - 100; offset += 10_000) {
    const before = await ours(new Request(`http://api.test/?sort=name&limit=20&offset=${offset}`))
    urls.ours.push(/<([^>]*)>; rel="next"/.exec(before.headers.get('link'))[1])
    const { name, id } = (await before.json()).at(-1)
    urls.byHand.push(`http://api.test/?after=${JSON.stringify([name, id])}`)
  }
  async function readAll(name): Promise<string> {
    let text = ''
    for (const url of urls[name]) text += await (await handlers[name](new Request(url))).text()
    return text
  }
  if ((await readAll('ours')) !== (await readAll('byHand'))) throw new Error('The pages differ')
  const times = await interleave(['ours', 'byHand'], 100, (name) => milliseconds(() => readAll(name)))
  const each = (figures) => (median(figures) / urls.ours.length).toFixed(2)
  return {
    'ours, ms': each(times.ours),
    'by hand, ms': each(times.byHand),
    ratio: ratio(times.ours, times.byHand),
  }
}

export async function mysql(): Promise<void> {
  const server = await startMysql()
  try {
    const run = await server.connect()
    for (const sql of mysqlStatements(ROWS)) await run(sql)
    await rowsRead(server)
    report('Its time, over loopback', [
      { page: 'by cursor', ...(await timeOf(run, [])) },
      { page: 'with a filter', ...(await timeOf(run, [{ field: 'tenant', op: 'gt', value: 0 }])) },
    ])
  } finally {
    await server.close()
  }
}
