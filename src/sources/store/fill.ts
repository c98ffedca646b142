// A store may give fewer rows than it was asked for although more follow, as Supabase does at 1,000. So a short
// answer is the end only if it holds the last row, which one call in the opposite order shows. If it does not,
// the rest is read by offset. Each such call starts at the row that the one before ended with, so a write that
// has moved the rows meanwhile is noticed.

import { reverse } from '../keyset/order.ts'
import type { StoreQuery } from './store.ts'

const MAX_ATTEMPTS = 3

interface Calls<Item> {
  find(query: StoreQuery): Promise<Item[]>
  isSameRow(one: Item | undefined, other: Item | undefined): boolean
}

/** The rows that follow those found so far. Undefined if those are no longer where they were. */
async function following<Item>(
  { find, isSameRow }: Calls<Item>,
  query: StoreQuery,
  found: readonly Item[],
): Promise<Item[] | undefined> {
  const offset = query.offset + found.length
  const limit = query.limit - found.length
  const [edge, ...overlapping] = await find({ ...query, offset: offset - 1, limit: limit + 1 })
  // That one row may have been all that the store gives at a time.
  const rows = overlapping.length > 0 ? overlapping : await find({ ...query, offset, limit })
  return isSameRow(edge, found.at(-1)) && !isSameRow(rows[0], edge) ? rows : undefined
}

async function attempt<Item>(calls: Calls<Item>, query: StoreQuery): Promise<Item[] | undefined> {
  const { find, isSameRow } = calls
  const found = await find(query)
  if (found.length === 0 || found.length === query.limit) return found
  const [last] = await find({ ...query, orderBy: reverse(query.orderBy), offset: 0, limit: 1 })
  while (found.length < query.limit && !isSameRow(found.at(-1), last)) {
    const rows = await following(calls, query, found)
    if (!rows) return undefined
    if (rows.length === 0) return found.some((row) => isSameRow(row, last)) ? found : undefined
    for (const row of rows) found.push(row)
  }
  return found
}

/** As many rows as the query asks for, or all that there are. */
export async function fill<Item>(calls: Calls<Item>, query: StoreQuery): Promise<Item[]> {
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts++) {
    const rows = await attempt(calls, query)
    if (rows) return rows
  }
  throw new TypeError(
    `with-pagination: the store gave fewer than the ${query.limit} rows that were asked for, and the rest could not ` +
      'be read. It must apply offset and drop no rows afterwards. If it has a cap, set maxLimit below that.',
  )
}
