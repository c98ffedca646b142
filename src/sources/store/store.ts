import type { Condition, Logic } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import type { Total } from '../../contract/read-total.ts'
import type { Keyset } from '../keyset/to-result.ts'

/** The rows that a store is asked for. */
export interface StoreQuery {
  /** All of these must hold. */
  where: readonly Condition[]
  /** So must all of these. It is empty unless the store has `logic: true`. */
  logic: readonly Logic[]
  orderBy: readonly Sort[]
  offset: number
  limit: number
}

export interface StoreOptions<Item> {
  /** The field, or fields, that no two items share. It ends every order. */
  key: string | readonly string[]
  /** Applies when the client sent no sort. */
  orderBy?: readonly Sort[] | undefined
  /** Applies all of the query, with `nulls` where a term has it. The items must have each field of the order. */
  find(query: StoreQuery): readonly Item[] | PromiseLike<readonly Item[]>
  /** Without it, the total is unknown until the last page. */
  count?: ((where: readonly Condition[], logic: readonly Logic[]) => Total | PromiseLike<Total>) | undefined
  /** True says that `find` and `count` apply `logic`. Otherwise a request that has some is refused. */
  logic?: boolean | undefined
  /** True says that they apply a condition on a list to its entries. Otherwise such a condition is refused. */
  lists?: boolean | undefined
}

/** What a source that is built on a store knows of it. `fromStore` knows nothing, and so takes every care. */
export interface Known {
  /** The first sort field has so few values that a range over it would start with a long run of ties. */
  hasManyTies?: boolean
  /** It gives fewer rows than it was asked for only at the end. */
  fillsPages?: boolean
  /** It compares any two values of a field. */
  hasTypedFields?: boolean
  /** Throws if it cannot be trusted with a cursor's values. It is called where the cursor's own row is not found. */
  checkValues?(equalities: readonly Condition[]): Promise<void>
}

/** A store, as a seek needs it. */
export interface Rows<Item> extends Keyset<Item>, Known {
  /** As many rows as it is asked for, or all that there are. The client's filter is already in it. */
  find(where: readonly Condition[], orderBy: readonly Sort[], limit: number, offset?: number): Promise<Item[]>
  /** The first row of the whole store in an order, whatever the filter. */
  first(term: Sort): Promise<Item | undefined>
  /** Whether both are there, and have the same key. */
  isSameRow(one: Item | undefined, other: Item | undefined): boolean
}
