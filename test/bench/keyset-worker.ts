// Runs a contender many times. The caller holds the clock, since workerd's stands still while code runs.
import { fromD1 } from 'with-pagination/cloudflare'
import { contenders, SOURCE } from './keyset.ts'

const prepared = {}

export default {
  async fetch(request, { DB }) {
    const { name, sort, limit, calls, hasBudget } = await request.json()
    const all = async (sql, params) =>
      (
        await DB.prepare(sql)
          .bind(...params)
          .all()
      ).results
    // The budget has room for the offsets that the cursors are taken from.
    const source = hasBudget ? { ...SOURCE, maxRowsRead: 100_000, indexes: [{ orderBy: sort }] } : SOURCE
    const key = `${[sort, limit, hasBudget]}`
    prepared[key] ??= await contenders(all, (page) => fromD1(DB, page, source), sort, limit)
    for (let index = 0; index < calls; index++) await prepared[key][name](index)
    return new Response()
  },
}
