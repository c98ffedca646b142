// Measures a counted table from inside workerd, by D1's own figures.
import { countedTable } from '../../src/sql.ts'
import { d1Store, pageOf } from '../sources/counted/stores.ts'
import { random } from '../support/random.ts'

const ORDERS = ['id', 'name', 'kind']
const table = countedTable({
  table: 't',
  key: 'id',
  indexes: [{}, { orderBy: ['name'] }, { orderBy: ['kind'] }],
  onFallback(reason) {
    throw new Error(reason)
  },
})

const jobs = {
  install: (store) => store.cost(() => table.install(store.db)),
  check: (store) => store.cost(() => table.check(store.db)),

  /** Pages at seeded offsets and at the end, in each order and direction. A few are read the plain way too. */
  async pages(store) {
    const r = random(1)
    const [{ total }] = await store.run('SELECT count(*) AS total FROM t')
    const reads = []
    const plain = []
    for (const field of ORDERS) {
      for (const direction of ['asc', 'desc']) {
        const offsets = [Math.floor(total * 0.9), 0, ...r.list(150, () => r.int(total))]
        for (const [turn, at] of [...offsets.map((offset) => ({ offset })), { suffix: 50 }].entries()) {
          const { read, result } = await store.cost(() =>
            store.page(pageOf({ ...at, sort: [{ field, direction }] }), table.query()),
          )
          reads.push(read)
          if (result.total !== total) throw new Error(`The total is ${total}, not ${result.total}`)
          if (turn > 0) continue
          const select = `SELECT * FROM t ORDER BY ${field} ${direction}, id ${direction} LIMIT 50 OFFSET ${at.offset}`
          const byHand = await store.cost(() => store.batch([select, 'SELECT count(*) FROM t']))
          plain.push(byHand.read)
          if (JSON.stringify(byHand.result[0].results) !== JSON.stringify(result.items))
            throw new Error('The pages differ')
        }
      }
    }
    return { reads, plain }
  },
  write: (store, sql) => store.cost(() => store.run(sql)),
}

export default {
  async fetch(request, { DB }) {
    const [job, sql] = await request.json()
    return Response.json(await jobs[job](d1Store(DB), sql).catch((error) => ({ error: error.stack })))
  },
}
