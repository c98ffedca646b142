import { demandList, demandNoOthers } from '../../contract/demand.ts'
import { isName } from '../keyset/order.ts'

/** An entry of the `indexes` option, for a query or for a counted table. */
export interface Index {
  /** The columns that a query fixes by equality. */
  where?: readonly string[] | undefined
  /** The sort columns. The key follows them. */
  orderBy?: readonly string[] | undefined
}

export function checkIndexes(indexes: readonly Index[] | undefined): void {
  demandList('indexes', indexes, '{ where?, orderBy? }', (index) => index?.constructor === Object)
  for (const { where, orderBy, ...others } of indexes ?? []) {
    demandNoOthers('an index', others)
    demandList("an index's where", where, 'column names', isName)
    demandList("an index's orderBy", orderBy, 'column names (it serves both directions)', isName)
  }
}
