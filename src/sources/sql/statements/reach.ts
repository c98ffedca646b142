// How a query's rows are reached. It is decided when the filter is applied, and each statement is written to suit it.

/** Nothing is known of the indexes, so the database reads as it sees fit. */
interface Unplanned {
  kind: 'unplanned'
}

/** An index has the query's order. In a `range`, the filter also bounds the first term, so that is never NULL. */
interface Indexed {
  kind: 'index' | 'range'
  /** The columns before the order's in the index that are NULL in every row. */
  nullFields?: readonly string[]
  /** For a list of values: the tables that the query is the union of. The index has the order of each. */
  runs?: readonly string[] | undefined
}

/** The rows are so few that no index is needed for their order. */
interface Few {
  kind: 'few'
}

export type Reach = Unplanned | Indexed | Few

export const UNPLANNED: Reach = { kind: 'unplanned' }

export const FEW: Reach = { kind: 'few' }

export const followsIndex = (reach: Reach): reach is Indexed =>
  reach.kind === 'index' || reach.kind === 'range'

export const runsOf = (reach: Reach): readonly string[] | undefined =>
  followsIndex(reach) ? reach.runs : undefined
