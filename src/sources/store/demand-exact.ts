import { demand } from '../../contract/demand.ts'
import type { Condition } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import { equalTo } from '../filter/equal-to.ts'
import { keyValuesOf } from '../keyset/position.ts'
import { NULL } from '../keyset/value.ts'
import { demandRanges } from './demand-applied.ts'
import type { Seek } from './ranges.ts'
import { isAtPosition, isInKey, nextMillisecond, tiedIn } from './ranges.ts'
import { areSame, fromValue } from './values.ts'

const RULE =
  'in the items exactly as it is stored: not rewritten or left out, and with no microseconds or digits dropped. ' +
  'With fromStore, find must also turn the text of an object, such as a Decimal128, back into one'

const KEY_RULE =
  'in the items as the store holds it, and find must turn the text of an object, such as an ObjectId, back into one'

const hasKeyOf = <Item>({ store, position }: Seek<Item>, row: Item): boolean =>
  areSame(keyValuesOf(store.order, store.valuesOf(row)), keyValuesOf(store.order, position.values))

/** Whether a row that is tied with the position before term `at` lies within the millisecond after its date. */
async function hasFinerDate<Item>(seek: Seek<Item>, at: number, value: Date): Promise<boolean> {
  const { store, terms } = seek
  const { field } = terms[at] as Sort
  const within: Condition[] = [
    { field, op: 'gt', value },
    { field, op: 'lt', value: nextMillisecond(value) },
  ]
  const [row] = await store.find([...tiedIn(seek, at), ...within], terms, 1)
  if (row === undefined) return false
  // A client can put a date in a cursor for any field, and a store may compare it as a number.
  if (!(fromValue(store.valuesOf(row)[at] ?? NULL) instanceof Date)) throw invalidCursor()
  return true
}

/** A row is missing from a lookup by key if it has gone, but also if no row can be found by the key that it shows. */
async function demandFoundByKey<Item>({ store, terms }: Seek<Item>): Promise<void> {
  const { key } = store.order
  const [sample] = await store.find([], terms, 1)
  if (sample === undefined) return
  const values = keyValuesOf(store.order, store.valuesOf(sample)).map(fromValue)
  const byKey = key.map(({ field }, at) => equalTo(field, values[at] ?? null))
  if (store.isSameRow((await store.find(byKey, terms, 1))[0], sample)) return
  // It may have been deleted just now.
  const isStillThere = store.isSameRow((await store.find([], terms, 1))[0], sample)
  demand(!isStillThere, `the key ${key.map(({ field }) => field).join(', ')}`, KEY_RULE, values)
}

/** The position's row was not found by its values. That is right if it has gone, but not if they were rounded. */
export async function demandExact<Item>(seek: Seek<Item>): Promise<void> {
  const { store, terms, values } = seek
  const all = tiedIn(seek, terms.length)
  await store.checkValues?.(all)
  const byKey = all.filter((_, at) => isInKey(seek, at))
  const [row] = await store.find(byKey, terms, 1)
  if (row !== undefined && !hasKeyOf(seek, row)) await demandRanges(seek)
  if (row === undefined || !hasKeyOf(seek, row)) await demandFoundByKey(seek)
  const isUnchanged = row !== undefined && isAtPosition(seek, row)
  const finds = async (...where: Condition[]): Promise<boolean> =>
    (await store.find(where, terms, 1)).length > 0
  for (const [at, { field }] of terms.entries()) {
    const value = values[at]
    const hasFiner = value instanceof Date && (await hasFinerDate(seek, at, value))
    const isLost = isUnchanged && !(await finds(...byKey, all[at] as Condition))
    demand(!hasFiner && !isLost, `the sort field ${field}`, RULE, value)
  }
}
