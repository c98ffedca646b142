import type { Condition, Logic } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import type { Total } from '../../contract/read-total.ts'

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
  find(query: StoreQuery): readonly Item[] | PromiseLike<readonly Item[]>
  /** Without it, the total is unknown until the last page. */
  count?: ((where: readonly Condition[], logic: readonly Logic[]) => Total | PromiseLike<Total>) | undefined
  /** True says that `find` and `count` apply `logic`. Otherwise a request that has some is refused. */
  logic?: boolean | undefined
}

/** `find`, with the client's filter already in it. */
export type FindRows<Item> = (
  where: readonly Condition[],
  orderBy: readonly Sort[],
  limit: number,
  offset?: number,
) => Promise<Item[]>
