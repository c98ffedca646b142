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

import { demand } from '../../contract/demand.ts'
import type { Condition, FilterValue } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { equalTo } from '../filter/equal-to.ts'
import { reverse } from '../keyset/order.ts'
import type { Position } from '../keyset/position.ts'
import { cursorExpired, demandUniqueKey } from '../keyset/position.ts'
import type { Keyset } from '../keyset/to-result.ts'
import { NULL } from '../keyset/value.ts'
import type { FindRows } from './store.ts'
import { areSame, fromValue } from './values.ts'

const SPARE_ROWS = 4

/** A store, as a seek needs it. */
export interface Rows<Item> extends Keyset<Item> {
  find: FindRows<Item>
  /** The first row of the whole store in an order, whatever the filter. */
  first(term: Sort): Promise<Item | undefined>
  /** Whether the first sort field has so few values that step 1 would be wasted. */
  hasManyTies: boolean
}

interface Seek<Item> {
  store: Rows<Item>
  position: Position
  /** The order in the position's direction. */
  terms: readonly Sort[]
  values: readonly (FilterValue | null)[]
}

const tiedIn = <Item>({ terms, values }: Seek<Item>, count: number): Condition[] =>
  terms.slice(0, count).map(({ field }, at) => equalTo(field, values[at] ?? null))

const after = ({ field, direction }: Sort, value: FilterValue): Condition => ({
  field,
  op: direction === 'asc' ? 'gt' : 'lt',
  value,
})

const atOrAfter = ({ field, direction }: Sort, value: FilterValue): Condition => ({
  field,
  op: direction === 'asc' ? 'gte' : 'lte',
  value,
})

const isAtPosition = <Item>({ store, position }: Seek<Item>, row: Item): boolean =>
  areSame(store.valuesOf(row), position.values)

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
  if (seek.store.order.key.some((term) => term.field === field)) return []
  const where: Condition[] = [...tiedIn(seek, at), { field, op: 'isNull', value: wantsNull }]
  const rows = await seek.store.find(where, seek.terms, limit)
  return rows.length > 0 && (await nullsFollow(seek, at)) === wantsNull ? rows : []
}

/** The position's row was not found by its values. That is right if it has gone, but not if they were rounded. */
async function demandExact<Item>(seek: Seek<Item>): Promise<void> {
  const { store, terms, values } = seek
  const isKey = (_: unknown, at: number): boolean =>
    store.order.key.some(({ field }) => field === terms[at]?.field)
  const all = tiedIn(seek, terms.length)
  const [row] = await store.find(all.filter(isKey), terms, 1)
  const isUnchanged = row !== undefined && isAtPosition(seek, row)
  for (const [at, { field }] of terms.entries()) {
    const value = values[at]
    const finer: Condition[] | undefined =
      value instanceof Date
        ? [
            { field, op: 'gt', value },
            { field, op: 'lt', value: new Date(+value + 1) },
          ]
        : undefined
    const hasFiner = finer && (await store.find([...all.slice(0, at), ...finer], terms, 1)).length > 0
    const isLost =
      isUnchanged && (await store.find([...all.filter(isKey), all[at] as Condition], terms, 1)).length === 0
    const rule =
      'in the items exactly as the store holds it, without microseconds or digits that JavaScript drops'
    demand(!hasFiner && !isLost, `the sort field ${field}`, rule, value)
  }
}

/** Step 1. Undefined if the ties are too many for it. */
async function byFirstTerm<Item>(seek: Seek<Item>, take: number): Promise<Item[] | undefined> {
  const { store, terms, values } = seek
  const [term, value] = [terms[0] as Sort, values[0]]
  if (terms.length === 1 || value == null || store.hasManyTies) return undefined
  // A row that the store holds to the microsecond lies after its own Date.
  const start =
    value instanceof Date && term.direction === 'desc'
      ? after(term, new Date(+value + 1))
      : atOrAfter(term, value)
  const found = await store.find([start], terms, take + SPARE_ROWS)
  const rows = pastPosition(seek, found)
  if (!rows || rows.length >= take) return rows
  return found.length < take + SPARE_ROWS
    ? [...rows, ...(await acrossNull(seek, 0, take - rows.length))]
    : undefined
}

/** Steps 2 to 4. */
async function byEachTerm<Item>(seek: Seek<Item>, take: number): Promise<Item[]> {
  const { store, terms, values, position } = seek
  const last = terms.length - 1
  const start = atOrAfter(terms[last] as Sort, values[last] as FilterValue)
  const found = await store.find([...tiedIn(seek, last), start], terms, take + (position.seen ?? 1))
  const past = pastPosition(seek, found)
  if (!past) await demandExact(seek)
  const rows = past ?? found
  for (let at = last - 1; at >= 0 && rows.length < take; at--) {
    const value = values[at]
    if (value != null)
      rows.push(
        ...(await store.find(
          [...tiedIn(seek, at), after(terms[at] as Sort, value)],
          terms,
          take - rows.length,
        )),
      )
    if (rows.length < take) rows.push(...(await acrossNull(seek, at, take - rows.length)))
  }
  return rows
}

/** At least `take` rows from the position, in its direction, or all that there are. */
export async function seek<Item>(store: Rows<Item>, position: Position, take: number): Promise<Item[]> {
  const { terms } = store.order
  const values = position.values.map(fromValue)
  const from = { store, position, terms: position.backwards ? reverse(terms) : terms, values }
  return (await byFirstTerm(from, take)) ?? byEachTerm(from, take)
}
