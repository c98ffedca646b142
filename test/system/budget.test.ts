// The budget on D1, for each schema under each state of the statistics.
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { QUERIES, STATISTICS, statementsFor } from '../sources/budget/schemas.ts'
import { costsOf, seeksOf } from '../sources/budget/seeks.ts'
import { trial } from '../sources/budget/trial.ts'
import { d1Store } from '../sources/counted/stores.ts'
import { workerd } from '../support/workerd.ts'

const ROWS = 20_000
const states = Object.keys(STATISTICS)
const server = await workerd(undefined, { d1Databases: states.map((_, at) => `DB${at}`) })
afterAll(server.close)
const stores = Object.fromEntries(states.map((state, at) => [state, d1Store(server.d1(`DB${at}`))]))
for (const state of states) await stores[state].batch(statementsFor(ROWS, STATISTICS[state]))

describe.each(Object.keys(QUERIES))('%s', (name) => {
  const query = QUERIES[name]
  let seeks: string[]
  beforeAll(async () => {
    seeks = await seeksOf(stores.none, query, ROWS)
  })

  describe.each(states)('with statistics %s', (state) => {
    test('a page of 20 that an entry serves reads at most 84 rows of each table', async () => {
      const costs = await costsOf(stores[state], query, seeks)
      expect(costs.filter(({ status, read }) => status !== 200 || read > 84)).toEqual([])
    })

    test('so it does with no budget and no entries', async () => {
      // Only an entry says that an index starts with a filter's column.
      const plain = seeks.filter((url) => !url.includes('kind='))
      const costs = await costsOf(stores[state], query, plain, { indexes: undefined })
      expect(costs.filter(({ status, read }) => status !== 200 || read > 84)).toEqual([])
    })

    test("random requests get the database's own rows, within the budget and three round trips", async () => {
      const seed = 10 * Object.keys(QUERIES).indexOf(name) + states.indexOf(state)
      const { any, trips, ways } = await trial(stores[state], query, { rows: ROWS, count: 10, seed })
      expect(any.share, any.url).toBeLessThanOrEqual(1)
      expect(trips).toBeLessThanOrEqual(3)
      if (query.isSmall) expect([ways.refused, ways.short]).toEqual([0, 0])
    })
  })
})
