import type { Page, PageResult } from '../../contract/page.ts'
import { LAST } from './landmark.ts'
import type { Order } from './order.ts'
import type { Position } from './position.ts'
import { demandUniqueKey, writePosition } from './position.ts'
import type { Slice } from './slice.ts'
import type { Value } from './value.ts'

/** How a source's rows become cursors. */
export interface Keyset<Row> {
  /** The kind of source. A cursor fits only the kind that made it. */
  source: string
  order: Order
  valuesOf(row: Row): Value[]
  /** Whether two rows have the same place in the order. With a true key, none have. */
  areTied(one: Row, other: Row): boolean
}

/** `toItems` may change the rows, so it is called once the cursors have been read from them. */
export function toResult<Row, Item>(
  page: Page,
  slice: Slice<Row>,
  keyset: Keyset<Row>,
  toItems: (rows: Row[]) => Item[],
): PageResult<Item> {
  const { rows, after, total, fromEnd } = slice
  if (page.limit === 0 && !fromEnd) return { items: [], total }
  const { next, prev } = { ...cursorsOf(keyset, slice, page.live), ...cursorAtStop(keyset, slice) }
  const hasMore = after && !!next
  return {
    items: toItems(rows),
    total,
    hasMore,
    next,
    prev,
    ...((hasMore || page.cursor === LAST) && { readsLast: true }),
    ...(fromEnd && !page.cursor && { fromEnd }),
  }
}

/** The way on from a search that gave up. It starts at the row itself, so the key must tell that from the page's. */
function cursorAtStop<Row>(
  { source, order, valuesOf, areTied }: Keyset<Row>,
  { rows, stop, from, fromEnd }: Slice<Row>,
): { next?: string; prev?: string } {
  if (!stop) return {}
  demandUniqueKey(order, rows.filter((row) => areTied(row, stop)).length, 0)
  const backwards = from?.backwards ?? !!fromEnd
  const cursor = writePosition(source, order, { values: valuesOf(stop), backwards, inclusive: true })
  return backwards ? { prev: cursor } : { next: cursor }
}

/** The cursors at a page's two ends. A follower of a live collection gets a `next` at its end too. */
function cursorsOf<Row>(
  { source, order, valuesOf, areTied }: Keyset<Row>,
  { rows, before, after, extra, from, fromEnd }: Slice<Row>,
  live: boolean | undefined,
): { next?: string | undefined; prev?: string | undefined } {
  const write = (position: Position): string => writePosition(source, order, position)
  if (rows.length === 0) {
    // All beyond the cursor has gone. The way back starts at the same place.
    const back =
      from && write({ values: from.values, backwards: !from.backwards, inclusive: !from.inclusive })
    return from?.backwards ? { next: back } : { next: undefined, prev: back }
  }

  const extraLeads = from ? from.backwards : fromEnd
  const repeats =
    (extra && areTied(extra, rows.at(extraLeads ? 0 : -1) as Row)) ||
    rows.some((row, at) => at > 0 && areTied(row, rows[at - 1] as Row))
  function at(backwards: boolean): string {
    const edge = rows.at(backwards ? 0 : -1) as Row
    const seen = repeats ? rows.filter((row) => areTied(row, edge)).length : undefined
    return write({ values: valuesOf(edge), backwards, seen })
  }
  return { next: after || live ? at(false) : undefined, prev: before ? at(true) : undefined }
}
