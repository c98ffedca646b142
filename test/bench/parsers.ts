// The slowest request that we could build for each parser, beside an ordinary one.
import { fromArray, withPagination } from 'with-pagination'
import { allHostile } from '../robust/hostile.ts'
import { interleave, median, milliseconds, ratio, report } from './measure.ts'

export async function parsers(): Promise<void> {
  const items = Array.from({ length: 1000 }, (_, id) => ({ id, name: `item ${(id * 7919) % 1009}` }))
  const sorted = withPagination((_request, page) => fromArray(items, page), { sortable: ['name'] })
  const ordinary = async () => (await sorted(new Request('http://api.test/?sort=name'))).text()
  for (let call = 0; call < 2000; call++) await ordinary()

  const rows = []
  for (const { name, make, app } of allHostile) {
    const requests = { tenth: make(0.1), whole: make(1) }
    const times = await interleave(['ordinary', 'tenth', 'whole'], 41, (which) =>
      milliseconds(which === 'ordinary' ? ordinary : async () => (await app(requests[which])).text()),
    )
    rows.push({
      request: name,
      ms: median(times.whole).toFixed(1),
      '/ a sorted page of 1,000': ratio(times.whole, times.ordinary),
      '/ a tenth of the size': ratio(times.whole, times.tenth),
    })
  }
  report('Hostile requests (16 KB URLs, 128 KB headers), on Node. Linear time gives about 10 at most', rows)
}
