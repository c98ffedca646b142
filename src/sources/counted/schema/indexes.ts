// The SQL indexes of the user's table.

import { literal } from '../../sql/engines/standard.ts'
import type { Counter } from '../declaration.ts'
import { fold } from '../declaration.ts'
import type { Read } from '../manage/connect.ts'

/** A row of `pragma_index_xinfo`. */
interface Part {
  cid: number
  name: string | null
  desc: number
  coll: string
  key: number
}

export interface Index {
  name: string
  unique: boolean
  partial: boolean
  primary: boolean
  /** Its CREATE statement. One that a constraint of the table made has none. */
  definition: string | undefined
  parts: Part[]
}

/** How the counted columns compare, and which column is the rowid, if any is. */
export interface Ordering {
  collations: Map<string, string>
  rowid: string | undefined
}

export const ROWID = -1

export async function readIndexes(read: Read, table: string): Promise<Index[]> {
  const rows = await read<
    Part & { id: string; only: number; partial: number; origin: string; sql: string | null }
  >(
    'SELECT list.name AS id, list."unique" AS only, list.partial, list.origin, part.*, ' +
      "(SELECT sql FROM sqlite_master WHERE type = 'index' AND name = list.name) AS sql " +
      `FROM pragma_index_list(${literal(table)}) AS list, pragma_index_xinfo(list.name) AS part ORDER BY list.name, part.seqno`,
  )
  const indexes = new Map<string, Index>()
  for (const { id, only, partial, origin, sql, ...part } of rows) {
    indexes.set(id, {
      name: id,
      unique: !!only,
      partial: !!partial,
      primary: origin === 'pk',
      definition: sql ?? undefined,
      parts: [...(indexes.get(id)?.parts ?? []), part],
    })
  }
  return [...indexes.values()]
}

/** Whether an index holds the group's columns, in any order, and then the order's, all in one direction. */
export function serves(
  { parts, partial }: Index,
  { group, order }: Counter,
  { collations, rowid }: Ordering,
): boolean {
  const names = parts.map(({ cid, name, coll }) => {
    if (cid === ROWID) return rowid
    return name !== null && collations.get(fold(name)) === coll.toUpperCase() ? fold(name) : undefined
  })
  const sorted = parts.slice(group.length, group.length + order.length)
  return (
    !partial &&
    group.every((name) => names.slice(0, group.length).includes(name)) &&
    order.every((name, at) => names[group.length + at] === name) &&
    sorted.every(({ desc }) => desc === sorted[0]?.desc)
  )
}

/** Whether an index keeps any two rows from being equal in the key's columns. */
export function makesUnique(
  { unique, partial, parts }: Index,
  key: readonly string[],
  { collations }: Ordering,
): boolean {
  function isOfKey({ name, coll }: Part): boolean {
    const column = fold(name ?? '')
    return key.includes(column) && ['BINARY', coll.toUpperCase()].includes(collations.get(column) ?? '')
  }
  return unique && !partial && parts.filter((part) => part.key).every(isOfKey)
}
