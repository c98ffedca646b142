import { PaginationError } from '../../contract/error.ts'
import { invalidCursor } from '../cursor.ts'
import { equalTo } from '../filter/equal-to.ts'
import { isCursorToBlame } from '../is-cursor-to-blame.ts'
import type { Position } from '../keyset/position.ts'
import { keyValuesOf, readPosition, recalled } from '../keyset/position.ts'
import type { Slice } from '../keyset/slice.ts'
import { sliceFrom } from '../keyset/slice.ts'
import { NULL } from '../keyset/value.ts'
import { seek } from './seek.ts'
import type { Rows } from './store.ts'
import { fromValue } from './values.ts'

async function read<Item>(store: Rows<Item>, given: Position, limit: number): Promise<Slice<Item>> {
  const { order } = store
  const key = given.digest ? given.values : keyValuesOf(order, given.values)
  if (key.some(({ tag }) => tag === NULL.tag)) throw invalidCursor()
  let from = given
  if (given.digest) {
    const byKey = order.key.map(({ field }, at) => equalTo(field, fromValue(key[at] ?? NULL)))
    const [row] = await store.find(byKey, order.terms, 1)
    from = recalled(given, row && store.valuesOf(row))
  }
  return sliceFrom(from, await seek(store, from, limit + 1), limit)
}

async function isToBlame<Item>(store: Rows<Item>, given: Position, error: unknown): Promise<boolean> {
  if (error instanceof PaginationError || `${error}`.includes('with-pagination: ')) return false
  async function fromRealRow(): Promise<void> {
    const [row] = await store.find([], store.order.terms, 1)
    if (row) await seek(store, { backwards: false, values: store.valuesOf(row) }, 1)
  }
  return isCursorToBlame(() => read(store, given, 1), fromRealRow)
}

export async function atCursor<Item>(store: Rows<Item>, cursor: string, limit: number): Promise<Slice<Item>> {
  const given = readPosition(store.source, store.order, cursor)
  try {
    return await read(store, given, limit)
  } catch (error) {
    throw (await isToBlame(store, given, error)) ? invalidCursor() : error
  }
}
