// A filter within our own limits can still pass one of the database's. D1 has the lowest.

import type { PaginationError } from '../../contract/error.ts'
import { invalidFilter } from '../../contract/filter.ts'

// ORMs wrap the driver's error.
export const textOf = (error: unknown): string => `${error} ${(error as Error | undefined)?.cause}`

const LIMITS: readonly [sign: RegExp, problem: string][] = [
  [/pattern too complex/, 'A text in the filter is too long for this database. Send a shorter one.'],
  [
    /too many SQL variables|parameter limit|too many placeholders|the number of params must/,
    'The filter has too many values for this database. Send fewer.',
  ],
  [
    /statement too long|SQLITE_TOOBIG|tree is too large|parser stack overflow|recursion limit/i,
    'The filter is too large for this database. Send fewer conditions, or shorter texts.',
  ],
]

/** The client's error, if the database has refused a statement for its size. */
export function filterTooLarge(error: unknown): PaginationError | undefined {
  const [, problem] = LIMITS.find(([sign]) => sign.test(textOf(error))) ?? []
  return problem ? invalidFilter(problem) : undefined
}
