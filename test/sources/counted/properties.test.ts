import { DatabaseSync } from 'node:sqlite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { span } from '../../support/http.ts'
import { workerd } from '../../support/workerd.ts'
import { play } from './play.ts'
import { nodeStore } from './stores.ts'

const STEPS = 40
let server: Awaited<ReturnType<typeof workerd>>

beforeAll(async () => {
  server = await workerd('test/sources/counted/worker.ts', {
    d1Databases: ['DB'],
    durableObjects: { TABLE: { className: 'Table', useSQLite: true } },
  })
})
afterAll(() => server?.close())

const inWorkerd = (path) => async (seed) =>
  (await fetch(server.url + path, { method: 'POST', body: JSON.stringify({ seed, steps: STEPS }) })).json()

function onNode(seed) {
  const database = new DatabaseSync(':memory:')
  database.exec(`PRAGMA recursive_triggers = ${seed % 2}`)
  return play(nodeStore(database), seed, STEPS)
}

test.each([
  ['D1', inWorkerd('/d1'), span(1, 8)],
  ['a Durable Object', inWorkerd('/object'), span(11, 18)],
  ['node:sqlite, with and without recursive triggers', onNode, span(21, 32)],
])(
  'on %s, pages and totals agree with ORDER BY and COUNT(*) after random writes, migrations and restores',
  async (_, run, seeds) => {
    const runs = []
    for (const seed of seeds) {
      runs.push(await run(seed))
      expect(runs.at(-1).error).toBeUndefined()
      expect(runs.at(-1).pages).toBe(STEPS)
      expect(runs.at(-1).written).toBeGreaterThan(STEPS / 2)
    }
    expect(runs.some(({ fallbacks }) => fallbacks > 0)).toBe(true)
    expect(Math.max(...runs.map(({ branches }) => branches))).toBeGreaterThan(3)
  },
)
