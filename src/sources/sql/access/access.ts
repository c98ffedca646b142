import type { Page, Sort } from '../../../contract/page.ts'
import { keyColumns, sortFor } from '../../keyset/order.ts'
import type { Engine } from '../engines/engine.ts'
import type { Test } from '../filter/filter.ts'
import type { Reach } from '../statements/reach.ts'

/** The rows that a page is one of, and their order. */
export interface Request {
  filter: readonly Test[]
  /** The client's, or else the user's `orderBy`. */
  sort: readonly Sort[]
  key: readonly string[]
  engine: Engine
}

/** How a request is read. An index can add columns to its sort, and take those that are fixed from its key. */
export interface Access {
  sort: readonly Sort[]
  key: readonly string[]
  /** The conditions that the database must find its rows by. */
  leading: readonly Test[]
  reach: Reach
}

export const toRequest = (
  filter: readonly Test[],
  page: Page,
  engine: Engine,
  { key, orderBy }: { key: string | readonly string[]; orderBy?: readonly Sort[] | undefined },
): Request => ({ filter, sort: sortFor(page, orderBy), key: keyColumns(key), engine })
