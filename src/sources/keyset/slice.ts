// A source fetches one row more than a page holds, which shows whether more follow.

import type { Page } from '../../contract/page.ts'
import type { Position } from './position.ts'

/** A page's rows, in order, and what lies round them. */
export interface Slice<Row> {
  rows: Row[]
  before: boolean
  after: boolean
  total?: number | undefined
  fromEnd?: true
  /** The row that was fetched beyond the page, at either end. */
  extra?: Row | undefined
  /** Where a search for the rows gave up: the first row that it has not looked at. */
  stop?: Row | undefined
  /** Where a cursor pointed. */
  from?: Position
}

/** For rows that were read from the page's offset. The last page shows the total. */
export function sliceAtOffset<Row>({ offset, limit }: Page, found: readonly Row[]): Slice<Row> {
  const after = found.length > limit
  const total = !after && (found.length > 0 || offset === 0) ? offset + found.length : undefined
  return { rows: found.slice(0, limit), before: offset > 0, after, total, extra: found[limit] }
}

/** For rows that were read backwards from the end. */
export function sliceAtEnd<Row>(size: number, found: readonly Row[]): Slice<Row> {
  const before = found.length > size
  const total = before ? undefined : found.length
  return {
    rows: found.slice(0, size).reverse(),
    before,
    after: false,
    total,
    fromEnd: true,
    extra: found[size],
  }
}

/** For rows that were read from a position, in its direction. */
export function sliceFrom<Row>(from: Position, found: readonly Row[], limit: number): Slice<Row> {
  const rows = found.slice(0, limit)
  const extra = found[limit]
  return from.backwards
    ? { rows: rows.reverse(), before: !!extra, after: true, extra, from }
    : { rows, before: true, after: !!extra, extra, from }
}
