// The time that the wrapper takes for a page of 20 small items on each runtime, beside the handlers in handlers.ts.
import { equal } from 'node:assert/strict'
import { runtimes } from '../runtimes/launch.ts'
import { interleave, median, milliseconds, ratio, report } from './measure.ts'

const CALLS = 2000
const ROUNDS = 31

const microseconds = (rounds: number[]): number => Math.round((median(rounds) * 1000) / CALLS)

export async function overhead(): Promise<void> {
  const rows = []
  for (const runtime of ['Node', 'Bun', 'Deno', 'workerd']) {
    await using server = await runtimes[runtime]('./test/bench/batch.ts')
    const batch = async (...path: unknown[]): Promise<string> =>
      (await fetch([server.url, ...path].join('/'))).text()
    equal(await batch('floor', 'query', 0), await batch('ours', 'query', 0))
    for (const kind of ['query', 'range']) {
      equal(await batch('byHand', kind, 0), await batch('ours', kind, 0))
      // The whole exchange also makes the Request and reads the body, as a server must.
      const time = (span: string) =>
        interleave(['floor', 'byHand', 'ours'], ROUNDS, async (name) => {
          const roundTrip = await milliseconds(() => batch(name, kind, 0))
          return (await milliseconds(() => batch(name, kind, CALLS, span))) - roundTrip
        })
      const [whole, call] = [await time('whole'), await time('call')]
      const against = (name: string): string =>
        `${ratio(whole.ours, whole[name])} (${ratio(call.ours, call[name])})`
      rows.push({
        runtime,
        'asked by': kind,
        µs: `${microseconds(whole.ours)} (${microseconds(call.ours)})`,
        '/ floor': against('floor'),
        '/ by hand': against('byHand'),
      })
    }
  }
  report('Time for a page of 20 items: the whole exchange (and the call alone)', rows)
}
