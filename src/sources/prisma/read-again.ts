// An extension can remove or mask a field of the rows, and do so only for the selection that the user wrote. So where
// we have added to that selection, the items that are served are read once more with the user's own.

import { demand } from '../../contract/demand.ts'
import type { Sort } from '../../contract/page.ts'
import { valueAt } from '../field.ts'
import type { Where } from './narrow.ts'
import type { Selection } from './query.ts'
import type { Reader } from './reader.ts'

/** D1 allows 100 parameters, and the user's query needs some. */
const MAX_VALUES = { sqlite: 50, other: 1000 }

function withKeys(items: readonly unknown[], key: readonly string[]): Where {
  const [only = ''] = key
  if (key.length === 1) return { [only]: { in: items.map((item) => valueAt(item, only)) } }
  return { OR: items.map((item) => Object.fromEntries(key.map((name) => [name, valueAt(item, name)]))) }
}

export async function readAgain(
  reader: Reader,
  selection: Selection,
  items: readonly unknown[],
  { key, orderBy, isSqlite }: { key: readonly string[]; orderBy: readonly Sort[]; isSqlite: boolean },
): Promise<unknown[]> {
  const size = Math.floor(MAX_VALUES[isSqlite ? 'sqlite' : 'other'] / key.length)
  const found: unknown[] = []
  // An extension may cut `take` down, so a batch can take several calls.
  for (let at = 0; at < items.length; at += size) {
    const some = items.slice(at, at + size)
    const end = found.length + some.length
    for (let offset = 0, last = 1; found.length < end && last > 0; offset += last) {
      const rows = await reader.find(selection, [withKeys(some, key)], {
        orderBy,
        offset,
        limit: some.length - offset,
      })
      found.push(...rows)
      last = rows.length
    }
  }
  // A row may have been deleted meanwhile, but hardly all of them.
  const rule = 'able to leave the key of a row as it is stored'
  demand(found.length > 0 || items.length < 2, "the client's extensions", rule, key.join(', '))
  return found
}
