// fromArray selects a page without sorting everything. The oracle sorts everything.
import { expect, test } from 'vitest'
import { fromArray } from 'with-pagination'
import { upTo } from '../../support/http.ts'
import { random as seeded } from '../../support/random.ts'

const pageOf = (page) => ({ offset: 0, limit: 50, wantsTotal: true, ...page })

function compareBy({ field, direction, nulls }, one, other) {
  const [a, b] = [one[field], other[field]]
  const sign = direction === 'asc' ? 1 : -1
  const isMissing = (value) => value == null || (typeof value !== 'string' && Number.isNaN(Number(value)))
  if (isMissing(a) || isMissing(b))
    return (isMissing(b) - isMissing(a)) * ({ first: 1, last: -1 }[nulls] ?? sign)
  return sign * ((typeof a === 'string') - (typeof b === 'string') || (a > b) - (a < b))
}

const MIXED = [
  null,
  undefined,
  Number.NaN,
  new Date(Number.NaN),
  '',
  '1',
  'a',
  'é',
  1,
  1n,
  -Infinity,
  2.5,
  true,
  false,
  new Date(2),
]

test.each(upTo(12))('pages are slices of the sorted array (seed %i)', (seed) => {
  const random = seeded(seed)
  const length = random.pick([599, 600, 3000, 9000])
  const rows = upTo(length).map((id) => ({
    id,
    same: 1,
    few: random.int(3),
    periodic: id % 89,
    text: `n${random.int(length)}`,
    mixed: random.pick(MIXED),
  }))
  Object.freeze(rows)
  for (const field of Object.keys(rows[0])) {
    const sort = [field, random.pick(['mixed', 'few', 'same'])].map((name) => ({
      field: name,
      direction: random.pick(['asc', 'desc']),
      nulls: random.pick([undefined, 'first', 'last']),
    }))
    const ids = rows
      .toSorted((one, other) => compareBy(sort[0], one, other) || compareBy(sort[1], one, other))
      .map(({ id }) => id)
    for (const offset of [0, random.int(length), random.int(length), length - 3, length]) {
      const limit = random.pick([0, 1, 50, 1000])
      const { items, total } = fromArray(rows, pageOf({ offset, limit, sort }))
      expect([items.map(({ id }) => id), total]).toEqual([ids.slice(offset, offset + limit), length])
    }
  }
})

test('the page is right when the sample misleads', () => {
  // The items that are read first are the sample. They are then made the least, and the greatest.
  const sampled = new Set()
  const watched = upTo(5000).map((id) => ({
    get value() {
      if (sampled.size < 140) sampled.add(id)
      return id
    },
  }))
  const sort = [{ field: 'value', direction: 'asc' }]
  fromArray(watched, pageOf({ sort }))
  for (const shift of [-9999, 9999]) {
    const values = upTo(5000).map((id) => id + (sampled.has(id) ? shift : 0))
    const { items } = fromArray(
      values.map((value) => ({ value })),
      pageOf({ sort, offset: 2500 }),
    )
    expect(items.map(({ value }) => value)).toEqual(values.sort((a, b) => a - b).slice(2500, 2550))
  }
})

test('objects among numbers keep the order total', () => {
  const rows = upTo(2000).map((id) => ({ id, value: [{}, [id % 7], (id * 31) % 101][id % 3] }))
  const sort = [{ field: 'value', direction: 'desc' }]
  const ids = upTo(40).flatMap((page) =>
    fromArray(rows, pageOf({ sort, offset: page * 50 })).items.map(({ id }) => id),
  )
  expect(ids.sort((a, b) => a - b)).toEqual(upTo(2000))
})
