// The cursors that a person can write. None is like a cursor that we make, which starts with a digit.
//
//   last        the last page
//   at:42       the page that starts with the item whose key is 42
//   around:42   the page that has that item in the middle. A key of several columns is a JSON array.

import { invalid, PaginationError } from '../../contract/error.ts'
import { parseJson } from '../../contract/parse-json.ts'
import type { Position } from './position.ts'
import type { Slice } from './slice.ts'

export const LAST = 'last'

export interface ItemLandmark {
  kind: 'at' | 'around'
  /** The text of each of the key's values. */
  key: readonly string[]
}

export type Landmark = { kind: typeof LAST } | ItemLandmark

/** It says the same of an item that does not exist and of one that the client may not see. */
export const itemNotFound = (): PaginationError =>
  new PaginationError('item_not_found', 'The item that the cursor names is not in this list.', {
    status: 404,
  })

/** JSON.parse has rounded a larger number, and it would find the wrong item. */
const isKeyPart = (part: unknown): boolean =>
  typeof part === 'string' || (typeof part === 'number' && Math.abs(part) <= Number.MAX_SAFE_INTEGER)

function readKey(text: string, columns: number): string[] {
  if (columns === 1) return [text]
  const parts = parseJson(text)
  if (Array.isArray(parts) && parts.length === columns && parts.every(isKeyPart)) return parts.map(String)
  const rule = `a JSON array of ${columns} texts, or numbers below 2^53`
  throw invalid('The key in cursor', rule, text, 'invalid_cursor')
}

/** Undefined for any other cursor. `columns` is the number that the key has. */
export function readLandmark(cursor: string | undefined, columns: number): Landmark | undefined {
  if (cursor === LAST) return { kind: LAST }
  const [, kind, text = ''] = /^(at|around):(.*)/s.exec(cursor ?? '') ?? []
  if (!kind) return undefined
  const key = readKey(text, columns)
  // PostgreSQL refuses a NUL, and no database stores half of a surrogate pair.
  if (key.some((part) => /[\0\p{Cs}]/u.test(part))) throw itemNotFound()
  return { kind: kind as ItemLandmark['kind'], key }
}

/** The two ways on from an item. The one forwards includes it. */
export const sidesOf = (item: Position): [back: Position, forth: Position] => [
  { values: item.values, backwards: true },
  { values: item.values, backwards: false, inclusive: true },
]

/** How many of the items before a landmark's own can be on its page. */
export const mostBefore = ({ kind }: ItemLandmark, limit: number): number => (kind === 'at' ? 0 : limit - 1)

/** The page of a landmark, from the pages on its two sides. Where one side is short, the other fills the page. */
export function joinSides<Row>(
  landmark: ItemLandmark,
  back: Slice<Row>,
  forth: Slice<Row>,
  limit: number,
): Slice<Row> {
  const wanted = Math.max(Math.floor((limit - 1) / 2), limit - forth.rows.length)
  const before = Math.min(wanted, mostBefore(landmark, limit), back.rows.length)
  const after = limit - before
  return {
    rows: [...back.rows.slice(back.rows.length - before), ...forth.rows.slice(0, after)],
    before: back.before || back.rows.length > before,
    after: forth.after || forth.rows.length > after,
    extra: forth.rows[after] ?? forth.extra,
    ...(forth.from && { from: forth.from }),
  }
}
