// A store in memory that notes its calls, and random rows and requests for it.
import { fromArray } from 'with-pagination'
import { fromStore } from 'with-pagination/store'
import { span } from '../../support/http.ts'
import { random } from '../../support/random.ts'
import { pageOf } from '../counted/stores.ts'

const VALUES = {
  few: [0, 1],
  word: ['', 'a', 'B', 'é', 'long'.repeat(200)],
  many: span(1, 40).map((n) => n / 4),
  big: [2n ** 53n, 2n ** 53n + 1n],
  at: span(0, 3).map((n) => new Date(n)),
  flag: [true, false],
}

/** A plain sort, with NULLs lowest or highest unless a term says. */
export function sorted(rows, terms, isHigh) {
  function compare(one, other, { field, direction, nulls }) {
    const [a, b, sign] = [one[field], other[field], direction === 'asc' ? 1 : -1]
    if (a !== null && b !== null) return sign * ((a > b) - (a < b))
    return ((a === null) - (b === null)) * (nulls ? { first: -1, last: 1 }[nulls] : sign * (isHigh ? 1 : -1))
  }
  return rows.toSorted((one, other) => terms.reduce((order, term) => order || compare(one, other, term), 0))
}

export const passing = (rows, filter) => fromArray(rows, pageOf({ filter, limit: rows.length })).items

export function storeOf(rows, isHigh = false, serve = (row) => row) {
  const calls = []
  const options = {
    key: 'id',
    find({ where, orderBy, offset, limit }) {
      calls.push(where)
      return sorted(passing(rows, where), orderBy, isHigh)
        .slice(offset, offset + limit)
        .map(serve)
    },
    count: (where) => passing(rows, where).length,
  }
  return { calls, options, read: (page) => fromStore(page, options) }
}

export function caseOf(seed) {
  const r = random(seed)
  const rowOf = (id) => ({
    id,
    ...Object.fromEntries(
      Object.entries(VALUES).map(([name, values]) => [name, r.chance(25) ? null : r.pick(values)]),
    ),
  })
  const fields = [...new Set(r.list(r.int(4), () => r.pick(Object.keys(VALUES))))]
  const sort = fields.map((field) => ({
    field,
    direction: r.pick(['asc', 'desc']),
    ...(r.chance(25) && { nulls: r.pick(['first', 'last']) }),
  }))
  const descends = sort.length > 0 && sort.every(({ direction }) => direction === 'desc')
  const filter = r.chance(40) ? [{ field: 'many', op: r.pick(['gt', 'ne']), value: 3 }] : []
  const terms = [...sort, { field: 'id', direction: descends ? 'desc' : 'asc' }]
  return { r, rowOf, rows: r.list(60, rowOf), sort, filter, terms, isHigh: r.chance(50) }
}
