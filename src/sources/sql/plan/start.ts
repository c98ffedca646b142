import type { Page } from '../../../contract/page.ts'
import type { ItemLandmark } from '../../keyset/landmark.ts'
import { LAST, readLandmark } from '../../keyset/landmark.ts'
import type { Order } from '../../keyset/order.ts'
import type { Position } from '../../keyset/position.ts'
import { readPosition } from '../../keyset/position.ts'
import type { Engine } from '../engines/engine.ts'

/** Where a page starts. */
export type Start =
  /** At `page.offset`. */
  | { kind: 'offset' }
  /** Where a cursor that we made points. */
  | { kind: 'cursor'; position: Position }
  /** At the end of the order, for the cursor `last`. */
  | { kind: 'last' }
  /** At or around an item that the cursor names by its key. */
  | { kind: 'item'; landmark: ItemLandmark }

/** Reads the page's cursor. `key` is all of the key's columns, of which the order may lack those that are fixed. */
export function startOf(
  { cursor, limit }: Page,
  key: readonly string[],
  order: Order,
  engine: Engine,
): Start {
  if (!cursor || limit === 0) return { kind: 'offset' }
  const landmark = readLandmark(cursor, key.length)
  if (!landmark) return { kind: 'cursor', position: readPosition(engine.name, order, cursor) }
  return landmark.kind === LAST ? { kind: 'last' } : { kind: 'item', landmark }
}
