import type { Order } from './order.ts'
import type { Position } from './position.ts'
import { writePosition } from './position.ts'
import type { Value } from './value.ts'

/** A page's rows, in order, and what lies round them. */
export interface Slice<Row> {
  rows: Row[]
  before: boolean
  after: boolean
  total?: number | undefined
  fromEnd?: true
  /** The row that was fetched beyond the page, at either end. */
  extra?: Row | undefined
  /** Where a cursor pointed. */
  from?: Position
}

/** How a source's rows become cursors. */
export interface Keyset<Row> {
  /** The kind of source. A cursor fits only the kind that made it. */
  source: string
  order: Order
  valuesOf(row: Row): Value[]
  /** Whether two rows have the same place in the order. With a true key, none have. */
  areTied(one: Row, other: Row): boolean
}

/** The slice for up to `limit + 1` rows that were read from a position, in its direction. */
export function sliceFrom<Row>(from: Position, found: readonly Row[], limit: number): Slice<Row> {
  const rows = found.slice(0, limit)
  const extra = found[limit]
  return from.backwards
    ? { rows: rows.reverse(), before: !!extra, after: true, extra, from }
    : { rows, before: true, after: !!extra, extra, from }
}

/** The cursors at a page's two ends. A follower of a live collection gets a `next` at its end too. */
export function edges<Row>(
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
