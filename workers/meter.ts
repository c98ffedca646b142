import type { D1Like } from 'with-pagination/cloudflare'

/** The same database, which also adds up the rows that D1 says it has read. */
export function metered(db: D1Database): D1Like & { rowsRead: number } {
  return {
    rowsRead: 0,
    prepare: (sql: string): D1PreparedStatement => db.prepare(sql),
    async batch(statements: D1PreparedStatement[]): Promise<D1Result[]> {
      const results = await db.batch(statements)
      for (const { meta } of results) this.rowsRead += meta.rows_read
      return results
    },
  }
}
