import type { Found, Job } from './job.ts'
import type { Position } from './position.ts'
import { writePosition } from './position.ts'
import { areTied, type Layout, type Row, valuesOf } from './rows.ts'

/** How many rows at the start of a list are tied with its first. */
function leadingTies(rows: readonly Row[], layout: Layout): number {
  const length = rows.findIndex((row) => !areTied(row, rows[0] as Row, layout))
  return length < 0 ? rows.length : length
}

/** The cursors at a page's two ends. */
export function edges(
  { page, query, order }: Job,
  found: Found,
  layout: Layout,
): { next?: string | undefined; prev?: string | undefined } {
  const { rows, before, after, extra, from } = found
  const write = (position: Position): string => writePosition(query.engine, order, position)
  if (rows.length === 0) {
    // All beyond the cursor has gone. The way back starts at the same place.
    const back =
      from && write({ values: from.values, backwards: !from.backwards, inclusive: !from.inclusive })
    return from?.backwards ? { next: back } : { next: undefined, prev: back }
  }

  const extraLeads = from ? from.backwards : found.fromEnd
  const repeats =
    (extra && areTied(extra, rows.at(extraLeads ? 0 : -1) as Row, layout)) ||
    rows.some((row, at) => at > 0 && areTied(row, rows[at - 1] as Row, layout))
  const at = (backwards: boolean): string =>
    write({
      values: valuesOf(rows.at(backwards ? 0 : -1) as Row, layout, query.engine),
      backwards,
      seen: repeats ? leadingTies(backwards ? rows : rows.toReversed(), layout) : undefined,
    })
  return { next: after || page.live ? at(false) : undefined, prev: before ? at(true) : undefined }
}
