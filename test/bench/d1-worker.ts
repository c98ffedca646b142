// Reads a page of 50 in one of several ways, and reports the rows that D1 read for it.
import { Kysely, SqliteAdapter, SqliteQueryCompiler } from 'kysely'
import { createPaginator, SqlitePaginationDialect } from 'kysely-cursor'
import { fromD1 } from 'with-pagination/cloudflare'

const LIMIT = 50
const paginator = createPaginator({ dialect: SqlitePaginationDialect })

function kyselyOn(db) {
  const executeQuery = async ({ sql, parameters }) => ({
    rows: (await db.batch([db.prepare(sql).bind(...parameters)]))[0].results,
  })
  const driver = {
    init: async () => {},
    acquireConnection: async () => ({ executeQuery }),
    releaseConnection: async () => {},
  }
  return new Kysely({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createDriver: () => driver,
    },
  })
}

const ours = (db, { field, offset, cursor }, wantsTotal: boolean) =>
  fromD1(
    db,
    { offset: cursor ? 0 : offset, cursor, limit: LIMIT, sort: [{ field, direction: 'asc' }], wantsTotal },
    { sql: 'SELECT * FROM t', key: 'id' },
  )

const ways = {
  async 'OFFSET and COUNT(*)'(db, { field, offset }) {
    const select = `SELECT * FROM t ORDER BY ${field}, id LIMIT ${LIMIT} OFFSET ${offset}`
    const [{ results }] = await db.batch([db.prepare(select), db.prepare('SELECT count(*) FROM t')])
    return { items: results }
  },
  'ours, offset and total': (db, job) => ours(db, job, true),
  async 'kysely-cursor'(db, { field, offset, cursor }) {
    const { items, nextPage } = await paginator.paginate({
      query: kyselyOn(db).selectFrom('t').selectAll(),
      sorts: [...new Set([field, 'id'])].map((col) => ({ col, dir: 'asc' })),
      limit: LIMIT,
      cursor: cursor ? { nextPage: cursor } : offset ? { offset } : undefined,
    })
    return { items, next: nextPage }
  },
  'ours, cursor': (db, job) => ours(db, job, false),
}

export default {
  async fetch(request, { DB }) {
    const job = await request.json()
    let read = 0
    const metered = {
      prepare: (sql: string) => DB.prepare(sql),
      async batch(statements) {
        const results = await DB.batch(statements)
        for (const { meta } of results) read += meta.rows_read
        return results
      },
    }
    const { items, next } = await ways[job.way](metered, job)
    return Response.json({ ids: items.map(({ id }) => id), next, read })
  },
}
