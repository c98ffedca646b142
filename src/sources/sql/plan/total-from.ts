type Read = () => Promise<number | undefined>

/** Where a page's total comes from, unless its own rows show it. */
export type TotalFrom =
  /** A statement counts the rows, up to `maxCount`. */
  | { kind: 'count' }
  /** The rows are few, so they are all fetched, and are counted and paged here. */
  | { kind: 'list' }
  /** It is had without counting, and may be stale: from the user's `count`, or from another statement. */
  | { kind: 'kept'; read: Read }
  /** The same, but it is never stale, so a deep offset can be read from the end. */
  | { kind: 'exact'; read: Read }

export const keptTotal = (total: number | undefined): TotalFrom => ({ kind: 'kept', read: async () => total })
