// Runs a contender many times. The caller holds the clock, since workerd's stands still while code runs.
import { fromD1 } from 'with-pagination/cloudflare'
import { contenders, SOURCE } from './keyset.ts'

const prepared = {}

export default {
  async fetch(request, { DB }) {
    const { name, sort, limit, calls } = await request.json()
    const all = async (sql, params) =>
      (
        await DB.prepare(sql)
          .bind(...params)
          .all()
      ).results
    prepared[[sort, limit]] ??= await contenders(all, (page) => fromD1(DB, page, SOURCE), sort, limit)
    for (let index = 0; index < calls; index++) await prepared[[sort, limit]][name](index)
    return new Response()
  },
}
