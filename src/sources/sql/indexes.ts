import { demandList, demandNoOthers } from '../../contract/demand.ts'
import { isName } from '../keyset/order.ts'
import { has } from './names.ts'

/** An entry of the `indexes` option, for a query or for a counted table. */
export interface Index {
  /** The columns that a query fixes by equality. */
  where?: readonly string[] | undefined
  /** The sort columns. The key follows them. */
  orderBy?: readonly string[] | undefined
}

/** The columns of an entry's index, in its order. */
export const columnsOf = ({ where = [], orderBy = [] }: Index, key: readonly string[]): string[] =>
  [...where, ...orderBy, ...key].filter((name, at, all) => !has(all.slice(0, at), name))

export function checkIndexes(indexes: readonly Index[] | undefined): void {
  demandList('indexes', indexes, '{ where?, orderBy? }', (index) => index?.constructor === Object)
  for (const { where, orderBy, ...others } of indexes ?? []) {
    demandNoOthers('an index', others)
    demandList("an index's where", where, 'column names', isName)
    demandList("an index's orderBy", orderBy, 'column names (it serves both directions)', isName)
  }
}
