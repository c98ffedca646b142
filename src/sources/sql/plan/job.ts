// All that is decided about a request before its page is read. Three choices say how that is done:
//
//   query.reach   how the rows are reached    unplanned, index, range or few
//   start         where the page starts       offset, cursor, last or item
//   totalFrom     where the total comes from  count, list, kept or exact
//
// A job is never changed. A budget or a counted table that knows a cheaper way passes on a copy.

import type { Page, PageResult } from '../../../contract/page.ts'
import type { Order } from '../../keyset/order.ts'
import type { Slice } from '../../keyset/slice.ts'
import type { Budget } from '../budget/budget.ts'
import type { Driver } from '../driver.ts'
import type { Filter } from '../filter/filter.ts'
import type { Query } from '../statements/fragments.ts'
import type { Row } from '../statements/rows.ts'
import type { Start } from './start.ts'
import type { TotalFrom } from './total-from.ts'

/** The parts of a job that depend on the indexes. */
export interface Reading {
  order: Order
  filter: Filter
  /** The user's query with the filter. Under a budget it may have only the leading conditions. */
  query: Query
  /** With `maxRowsRead`. */
  budget: Budget | undefined
}

export interface Job extends Reading {
  page: Page
  driver: Driver
  /** The user's query without the filter. */
  whole: Query
  /** The key's columns, as the user has listed them. */
  key: readonly string[]
  start: Start
  /** The client wants a total, and the user allows one. */
  needsTotal: boolean
  totalFrom: TotalFrom
  maxCount: number | undefined
  /** For "the last N items": N. They are read with the total, so it is undefined if that is not needed. */
  suffix: number | undefined
}

export type Found = Slice<Row> & Pick<PageResult, 'way' | 'maxOffset'>

export type Find = (job: Job) => Promise<Found>

/** A cheaper way to find some pages of one query. Only a counted table makes one. */
export interface Shortcut {
  /** @internal `given` is the query as the options have it now. What it cannot serve, it leaves to `find`. */
  find(job: Job, given: { sql: string; params?: readonly unknown[] | undefined }, find: Find): Promise<Found>
}
