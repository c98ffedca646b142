import { equal } from 'node:assert/strict'
import { runtimes } from '../test/runtimes/launch.ts'
import { interleave, median, milliseconds, ratio, report } from './measure.ts'

const CALLS = 4000
const ROUNDS = 31

export async function overhead(): Promise<void> {
  const rows = []
  for (const runtime of ['Node', 'Bun', 'Deno', 'workerd']) {
    await using server = await runtimes[runtime]('./bench/batch.ts')
    const batch = async (...path: unknown[]): Promise<string> =>
      (await fetch([server.url, ...path].join('/'))).text()
    equal(await batch('floor', 'query', 0), await batch('ours', 'query', 0))
    for (const kind of ['query', 'range']) {
      equal(await batch('byHand', kind, 0), await batch('ours', kind, 0))
      const { floor, byHand, ours } = await interleave(['floor', 'byHand', 'ours'], ROUNDS, (name) =>
        milliseconds(() => batch(name, kind, CALLS)),
      )
      rows.push({
        runtime,
        'asked by': kind,
        'ours, µs': ((median(ours) * 1000) / CALLS).toFixed(1),
        'ours / floor': ratio(ours, floor),
        'ours / by hand': ratio(ours, byHand),
      })
    }
  }
  report('Time for a page of 20 items', rows)
}
