// The rows after a position, from a store that knows no `or`. After ('b', 7) in the order (name, id):
//
//   1. name >= 'b', with a few spare rows. With few ties the cursor's own row is among them, and what follows it
//      is the page. Otherwise:
//   2. name = 'b' AND id >= 7
//   3. name > 'b'
//   4. name IS NULL, if the store puts NULLs there
//
// Each is tried only while the page is not full. The ranges take in the cursor's own row, because finding it
// shows that the store holds the very values that JavaScript was given.

import type { Condition, FilterValue } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { inDirection, reverse } from '../keyset/order.ts'
import type { Position } from '../keyset/position.ts'
import { cursorExpired, demandUniqueKey } from '../keyset/position.ts'
import { NULL } from '../keyset/value.ts'
import { demandRanges } from './demand-applied.ts'
import { demandComparable } from './demand-comparable.ts'
import { demandExact } from './demand-exact.ts'
import type { Seek } from './ranges.ts'
import { after, atOrAfter, isAtPosition, isInKey, nextMillisecond, tiedIn } from './ranges.ts'
import type { Rows } from './store.ts'
import { fromValue } from './values.ts'

const SPARE_ROWS = 4

/** Drops the rows up to the position. Undefined if the position's own row is not among them. */
function pastPosition<Item>(seek: Seek<Item>, rows: readonly Item[]): Item[] | undefined {
  const { inclusive, seen = 1 } = seek.position
  const isAt = rows.map((row) => isAtPosition(seek, row))
  const first = isAt.indexOf(true)
  if (first < 0) return undefined
  const tied = isAt.filter(Boolean).length
  if (!inclusive) demandUniqueKey(seek.store.order, tied, seen)
  return rows.slice(inclusive ? first : first + tied)
}

/** Whether NULLs come after the values of term `at`. Unless the sort says, the store's two ends show it. */
async function nullsFollow<Item>({ store, terms }: Seek<Item>, at: number): Promise<boolean> {
  const term = terms[at] as Sort
  if (term.nulls) return term.nulls === 'last'
  const ends = await Promise.all([term, ...reverse([term])].map(store.first))
  const [startsNull, endsNull] = ends.map(
    (row) => row !== undefined && store.valuesOf(row)[at]?.tag === NULL.tag,
  )
  // Every row of the cursor's kind has gone, so nothing shows which side of the others they were on.
  if (startsNull === endsNull) throw cursorExpired()
  return !startsNull
}

/** The rows that are tied before term `at`, and come after the position by being NULL in it, or by not being. */
async function acrossNull<Item>(seek: Seek<Item>, at: number, limit: number): Promise<Item[]> {
  const { field } = seek.terms[at] as Sort
  const wantsNull = seek.values[at] !== null
  if (isInKey(seek, at)) return []
  const where: Condition[] = [...tiedIn(seek, at), { field, op: 'isNull', value: wantsNull }]
  const rows = await seek.store.find(where, seek.terms, limit)
  return rows.length > 0 && (await nullsFollow(seek, at)) === wantsNull ? rows : []
}

/** Step 1. Undefined if the ties are too many for it. */
async function byFirstTerm<Item>(seek: Seek<Item>, take: number): Promise<Item[] | undefined> {
  const { store, terms, values } = seek
  const [term, value] = [terms[0] as Sort, values[0]]
  if (terms.length === 1 || value == null || store.hasManyTies) return undefined
  // A row that the store holds to the microsecond lies after its own Date.
  const start =
    value instanceof Date && term.direction === 'desc'
      ? after(term, nextMillisecond(value))
      : atOrAfter(term, value)
  const found = await store.find([start], terms, take + SPARE_ROWS)
  const rows = pastPosition(seek, found)
  if (!rows || rows.length >= take) return rows
  if (found.length === take + SPARE_ROWS) return undefined
  await demandComparable(seek, 0, found.at(-1))
  return [...rows, ...(await acrossNull(seek, 0, take - rows.length))]
}

/** Steps 2 to 4. */
async function byEachTerm<Item>(seek: Seek<Item>, take: number): Promise<Item[]> {
  const { store, terms, values, position } = seek
  const last = terms.length - 1
  const start = atOrAfter(terms[last] as Sort, values[last] as FilterValue)
  const found = await store.find([...tiedIn(seek, last), start], terms, take + (position.seen ?? 1))
  const past = pastPosition(seek, found)
  if (!past) await demandExact(seek)
  else if (!isAtPosition(seek, found[0] as Item)) await demandRanges(seek)
  let rows = past ?? found
  for (let at = last; at >= 0 && rows.length < take; at--) {
    const value = values[at]
    if (value != null && at < last) {
      const later = [...tiedIn(seek, at), after(terms[at] as Sort, value)]
      rows = rows.concat(await store.find(later, terms, take - rows.length))
    }
    if (rows.length >= take) break
    if (value != null) await demandComparable(seek, at, rows.at(-1) ?? found.at(-1))
    rows = rows.concat(await acrossNull(seek, at, take - rows.length))
  }
  return rows
}

/** At least `take` rows from the position, in its direction, or all that there are. */
export async function seek<Item>(store: Rows<Item>, position: Position, take: number): Promise<Item[]> {
  const { terms } = store.order
  const values = position.values.map(fromValue)
  const from = { store, position, terms: inDirection(terms, position.backwards), values }
  const rows = (await byFirstTerm(from, take)) ?? (await byEachTerm(from, take))
  // This throws for a list. A store may find such a row by any of its entries, and so on several pages.
  for (const row of rows) store.valuesOf(row)
  return rows
}
