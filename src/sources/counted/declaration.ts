import { demand, demandNoOthers, demandType } from '../../contract/demand.ts'
import { checksum, toHex, utf8 } from '../cursor.ts'
import { isName, keyColumns } from '../keyset/order.ts'
import type { Index } from '../sql/indexes.ts'
import { checkIndexes } from '../sql/indexes.ts'

export interface CountedTableOptions {
  table: string
  /** The column, or columns, of the primary key or of a unique index. */
  key: string | readonly string[]
  /** Each needs a SQL index with the same columns. Default: `[{}]`, the order of the key. */
  indexes?: readonly Index[] | undefined
  /** Called when a page is served without the counts, because they are missing or stale. Default: warns once. */
  onFallback?: ((reason: string) => void) | undefined
}

/** An entry of `indexes`: one order that is counted. Column names are in lower case. */
export interface Counter {
  /** A hash of its columns, so that code and a database that disagree never take one order for another. */
  id: string
  /** The name of its counts table. */
  name: string
  /** The columns of `where`. The rows that agree in them are a group, and each group is counted apart. */
  group: readonly string[]
  /** The sort columns, then the key's. */
  order: readonly string[]
}

export interface Declaration {
  table: string
  key: readonly string[]
  counters: readonly Counter[]
  /** Starts the name of everything that is installed for this table. */
  prefix: string
}

/** As SQLite compares names, which is by ASCII alone. */
export const fold = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())

export const foldAll = (names: readonly string[]): string[] => [...new Set(names.map(fold))]

export const hashOf = (value: unknown): string => toHex(checksum(utf8(JSON.stringify(value))))

export function toDeclaration({
  table,
  key,
  indexes = [{}],
  onFallback,
  ...others
}: CountedTableOptions): Declaration {
  demandNoOthers('countedTable()', others)
  demand(isName(table), 'table', 'a table name', table)
  const keys = keyColumns(key)
  if (onFallback !== undefined) demandType('onFallback', onFallback, 'function')
  checkIndexes(indexes)
  demand(indexes.length > 0, 'indexes.length', '1 or more', 0)
  // With a hash, so that it cannot be the start of another table's.
  const prefix = `_page_${fold(table)}_${hashOf(fold(table))}_`

  const counters = indexes.map(({ where = [], orderBy = [] }): Counter => {
    const group = foldAll(where).sort()
    const order = foldAll([...orderBy, ...keys]).filter((name) => !group.includes(name))
    demand(order.length > 0, "an index's where", 'less than the whole key', where.join())
    const id = hashOf([group, order])
    return { id, name: `${prefix}counts_${id}`, group, order }
  })
  return {
    table,
    key: foldAll(keys),
    counters: [...new Map(counters.map((one) => [one.name, one])).values()],
    prefix,
  }
}

export const columnsOf = ({ group, order }: Counter): string[] => [...group, ...order]

/** Every column whose value decides where a row is counted. */
export const countedColumns = ({ key, counters }: Declaration): string[] =>
  foldAll([...key, ...counters.flatMap(columnsOf)])
