import type { Found, Job } from './job.ts'
import type { Position } from './position.ts'
import { writePosition } from './position.ts'
import type { Row } from './rows.ts'
import { tiesOf, valuesOf } from './rows.ts'

/** How many rows at the start of a list are tied with its first. */
const leadingTies = (rows: readonly Row[]): number => {
  const length = tiesOf(rows).indexOf(false, 1)
  return length < 0 ? rows.length : length
}

/** The cursors at a page's two ends. */
export function edges(
  { page, query, order }: Job,
  found: Found,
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
  const fetched = extra ? (extraLeads ? [extra, ...rows] : [...rows, extra]) : rows
  const repeats = tiesOf(fetched).includes(true)
  const at = (backwards: boolean): string =>
    write({
      values: valuesOf(rows.at(backwards ? 0 : -1) as Row, query),
      backwards,
      seen: repeats ? leadingTies(backwards ? rows : rows.toReversed()) : undefined,
    })
  return { next: after || page.live ? at(false) : undefined, prev: before ? at(true) : undefined }
}
