import { PaginationError } from '../../contract/error.ts'
import type { FilterValue } from '../../contract/filter.ts'
import { valueAt } from '../field.ts'
import { equalTo } from '../filter/equal-to.ts'
import { isCursorToBlame } from '../is-cursor-to-blame.ts'
import type { ItemLandmark } from '../keyset/landmark.ts'
import { itemNotFound, joinSides, mostBefore, sidesOf } from '../keyset/landmark.ts'
import { demandUniqueKey } from '../keyset/position.ts'
import type { Slice } from '../keyset/slice.ts'
import { sliceFrom } from '../keyset/slice.ts'
import { seek } from './seek.ts'
import type { Rows } from './store.ts'
import { fromValue, toValue } from './values.ts'

/** A value as a person would write it. Letter case does not count, since a store may ignore it. */
const written = (value: unknown): string =>
  (value instanceof Date ? value.toJSON() : `${value}`)?.toLowerCase()

/** The text as a value of the same type as the sample. Undefined if it spells none. */
function like(sample: FilterValue | null, text: string): FilterValue | undefined {
  if (typeof sample === 'bigint') return /^-?\d{1,19}$/.test(text) ? BigInt(text) : undefined
  if (typeof sample === 'string') return text
  const values = [sample instanceof Date ? new Date(text) : +text, text === 'true']
  return values.find((value) => typeof value === typeof sample && written(value) === written(text))
}

/** A store may not take 42 for "42", so one of its items shows the types of the key. */
async function findItem<Item>(
  store: Rows<Item>,
  fields: readonly string[],
  key: readonly string[],
): Promise<Item> {
  const { order } = store
  const sample = await store.first({ field: fields[0] as string, direction: 'asc' })
  if (sample === undefined) throw itemNotFound()
  const samples = fields.map((field) => fromValue(toValue(field, valueAt(sample, field))))
  const values = samples.map((one, at) => like(one, key[at] as string))
  if (values.includes(undefined)) throw itemNotFound()

  const byKey = (some: readonly unknown[]): Promise<Item[]> =>
    store.find(
      fields.map((field, at) => equalTo(field, some[at] as FilterValue)),
      order.terms,
      2,
    )
  const found = await byKey(values).catch(async (error: unknown) => {
    const isRefused =
      error instanceof PaginationError
        ? error.status === 400
        : await isCursorToBlame(
            () => byKey(values),
            () => byKey(samples),
          )
    throw isRefused ? itemNotFound() : error
  })
  const items = found.filter((item) =>
    fields.every((field, at) => written(valueAt(item, field)) === written(values[at])),
  )
  demandUniqueKey(order, items.length, 1)
  if (items[0] === undefined) throw itemNotFound()
  return items[0]
}

/** `fields` are the key's, as the user has listed them. */
export async function atLandmark<Item>(
  store: Rows<Item>,
  landmark: ItemLandmark,
  fields: readonly string[],
  limit: number,
): Promise<Slice<Item>> {
  const item = await findItem(store, fields, landmark.key)
  const [back, forth] = sidesOf({ values: store.valuesOf(item), backwards: false })
  const most = mostBefore(landmark, limit)
  const before = sliceFrom(back, await seek(store, back, most + 1), most)
  return joinSides(landmark, before, sliceFrom(forth, await seek(store, forth, limit + 1), limit), limit)
}
