// One interface over the three places where a counted table lives.
import { fromD1 } from '../../../src/cloudflare.ts'
import { fromSql } from '../../../src/sql.ts'

export const pageOf = (page) => ({ offset: 0, limit: 50, sort: [], wantsTotal: true, ...page })

/** `meter` adds up what D1 would bill. */
export function d1Store(binding) {
  const meter = { read: 0, written: 0, trips: 0 }
  let running = 0
  const db = {
    prepare: (sql) => binding.prepare(sql),
    async batch(statements) {
      running++
      const results = await binding.batch(statements).finally(() => running--)
      meter.trips++
      for (const { meta } of results) {
        meter.read += meta.rows_read
        meter.written += meta.rows_written
      }
      return results
    },
  }
  const batch = (statements) => db.batch(statements.map((sql) => db.prepare(sql)))
  return {
    db,
    batch,
    run: async (sql) => (await batch([sql]))[0].results,
    all: async (sql, params) =>
      (
        await binding
          .prepare(sql)
          .bind(...params)
          .all()
      ).results,
    page: (page, options) => fromD1(db, page, options),
    /** The statements that `wrangler d1 export --local` writes. */
    dump: async ({ noSchema = false, noData = false }) =>
      (await binding.prepare('PRAGMA miniflare_d1_export(?,?,?);').bind(noSchema, noData).raw())[0],
    async cost(work) {
      Object.assign(meter, { read: 0, written: 0, trips: 0 })
      const result = await work()
      if (running > 0)
        throw new Error('A statement is still running, so its rows would be billed to other work.')
      return { ...meter, result }
    },
  }
}

const storeOf = (run, atomically) => ({
  db: run,
  run,
  batch: async (statements) => atomically(() => statements.map((sql) => run(sql))),
  page: (page, options) => fromSql(run, page, options),
})

export const objectStore = (storage) =>
  storeOf(
    (sql, params = []) => storage.sql.exec(sql, ...params).toArray(),
    (work) => storage.transactionSync(work),
  )

/** A single statement runs outside a transaction, so that OR FAIL keeps the rows before its failure. */
export function nodeStore(database) {
  function run(sql, params = []) {
    const statement = database.prepare(sql)
    statement.setReadBigInts(true)
    return statement.all(...params)
  }
  const store = storeOf(run, (work) => {
    run('BEGIN')
    try {
      work()
      run('COMMIT')
    } catch (error) {
      run('ROLLBACK')
      throw error
    }
  })
  return {
    ...store,
    batch: async (statements) => (statements.length === 1 ? run(statements[0]) : store.batch(statements)),
  }
}
