// A range can end before its rows do. MongoDB sorts numbers before text, but finds no text that is more than 5,
// and no ObjectId that is more than the text which a cursor holds for one. So where a range has run out, the
// store's last value in that field must be on one side or the other of the value that the range began at.

import { demand } from '../../contract/demand.ts'
import type { Condition, FilterValue } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import { reverse } from '../keyset/order.ts'
import { NULL } from '../keyset/value.ts'
import type { Seek } from './ranges.ts'
import { atOrAfter, isInKey, tiedIn } from './ranges.ts'
import { fromValue } from './values.ts'

const MAX_ATTEMPTS = 3

const RULE =
  'of one type in every row, and find must turn the text of an object, such as an ObjectId, back into one'

/** The conditions for being tied with the position before term `at`, and having a value in that one. */
function hasValue<Item>(seek: Seek<Item>, at: number): Condition[] {
  const { field } = seek.terms[at] as Sort
  return isInKey(seek, at) ? tiedIn(seek, at) : [...tiedIn(seek, at), { field, op: 'isNull', value: false }]
}

async function comparesWithLast<Item>(
  seek: Seek<Item>,
  at: number,
  value: FilterValue,
  reached?: Item,
): Promise<boolean> {
  const { store, terms } = seek
  const backwards = reverse(terms)
  const lastOf = async (where: Condition[]): Promise<Item | undefined> =>
    (await store.find(where, backwards, 1))[0]
  let failed: Item | undefined
  // A write can come between these calls, so only a row that is still the last afterwards counts.
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts++) {
    const last = await lastOf(hasValue(seek, at))
    if (last === undefined || store.isSameRow(last, reached)) return true
    if (store.isSameRow(last, failed)) return false
    for (const order of [backwards, terms]) {
      const side = atOrAfter(order[at] as Sort, value)
      if (store.isSameRow(await lastOf([...tiedIn(seek, at), side]), last)) return true
    }
    failed = last
  }
  return false
}

/** The range of term `at` has run out, and `reached` is the last row that has been read. */
export async function demandComparable<Item>(
  seek: Seek<Item>,
  at: number,
  reached: Item | undefined,
): Promise<void> {
  const { store, terms, values } = seek
  if (store.hasTypedFields || (await comparesWithLast(seek, at, values[at] as FilterValue, reached))) return
  // A client can send a value of any type, so the store is at fault only if its own first value fails too.
  const [first] = await store.find(hasValue(seek, at), terms, 1)
  const own = first === undefined ? null : fromValue(store.valuesOf(first)[at] ?? NULL)
  const isSound = own === null || (await comparesWithLast(seek, at, own))
  demand(isSound, `the sort field ${terms[at]?.field}`, RULE, own)
  throw invalidCursor()
}
