import type { Clause } from '../contract/clause.ts'
import type { Sort } from '../contract/page.ts'

/** A way to see the collection: the sort or the filter that a client adds to the user's URL. */
export interface View {
  sort?: Sort
  filter?: Clause
}

/** A page of a view. With no offset and no cursor it is the first, for a client that follows links. */
export interface Place {
  limit: number
  offset?: number
  cursor?: string
  /** The client asks for the total. */
  counts?: boolean
}
