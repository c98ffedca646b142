// Whether time and memory grow in step with the size of a page, and whether a million requests leave anything behind.
import { fromArray, withPagination } from 'with-pagination'
import { handlers, makeRows, requestFor } from './handlers.ts'
import { interleave, median, milliseconds, report } from './measure.ts'

const SIZES = ['100', '1000', '10000']
const ITEMS_A_ROUND = 200_000

/** The bytes in use once garbage is gone. Finalizers need a turn of the event loop. */
async function memory(): Promise<number> {
  for (let pass = 0; pass < 3; pass++) {
    gc()
    await new Promise((resolve) => setTimeout(resolve))
  }
  const { heapUsed, external } = process.memoryUsage()
  return heapUsed + external
}

export async function growth(): Promise<void> {
  const rows = makeRows(30_000)
  const app = withPagination((_request, page) => fromArray(rows, page), { maxLimit: 10_000 })
  const ask = (size: string): Promise<Response> =>
    app(new Request(`http://api.test/?offset=10000&limit=${size}`))
  const times = await interleave(SIZES, 15, (size) =>
    milliseconds(async () => {
      for (let items = 0; items < ITEMS_A_ROUND; items += Number(size)) await (await ask(size)).arrayBuffer()
    }),
  )
  const table = []
  for (const size of SIZES) {
    const before = await memory()
    const held = await Promise.all(Array.from({ length: 200 }, () => ask(size)))
    const bytes = ((await memory()) - before) / held.splice(0).length
    table.push({
      items: Number(size),
      'ns an item': Math.round((median(times[size]) * 1e6) / ITEMS_A_ROUND),
      'bytes an item, while the response is held': Math.round(bytes / Number(size)),
    })
  }
  report('Growth with the page, on Node', table)

  const heap = []
  for (let index = 1; index <= 1_000_000; index++) {
    await (await handlers.ours(requestFor('query', index))).text()
    if (index % 250_000 === 0 || index === 10_000)
      heap.push({ requests: index, 'MB in use': ((await memory()) / 1e6).toFixed(1) })
  }
  report('Memory over requests with distinct URLs, on Node', heap)
}
