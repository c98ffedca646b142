import type { Request } from '../access/access.ts'
import type { Route } from './route.ts'

/** What `maxRowsRead` means for one request. */
export interface Budget {
  /** The most rows to read, besides those of the page. */
  rows: number
  shortPages: boolean
  request: Request
  /** Every route for the filter, with the likely narrowest first. Among equals, those that the user declared come first. */
  routes: readonly Route[]
  /** The one that has the page's order, if any has. */
  ordered: Route | undefined
  /** The columns that an entry's index is known to start with. */
  firstColumns: readonly string[]
  /** What it costs to read the filter's lists of values once. */
  lists: number
  /** How many entries of `related` must be sought to test one row. */
  seeks: number
}
