import type { PaginationError } from '../../contract/error.ts'
import type { Logic } from '../../contract/filter.ts'
import { invalidFilter } from '../../contract/filter.ts'
import { leavesOf } from '../../contract/tree.ts'
import { filterTooLarge } from '../filter/too-large.ts'

/** A value of the right type can still be wrong for a column whose type we cannot check. */
const isUnfitValue = (error: unknown): boolean =>
  /^P20(?:07|20|23|33)$/.test(`${(error as { code?: string })?.code}`)

function asClientsError(error: unknown): PaginationError | undefined {
  if (/Invalid Int64-encoded/.test(`${error}`))
    return invalidFilter('A number in the filter is beyond 2^53, which Prisma cannot send to this database.')
  return isUnfitValue(error)
    ? invalidFilter("A value in the filter is not of its column's type.")
    : filterTooLarge(error)
}

const quotesValue = (error: unknown, tests: readonly Logic[]): boolean =>
  leavesOf(tests)
    .flatMap(({ value }) => value)
    .some((value) => `${error}`.includes(`"${value}"`))

/**
 * The error to throw in place of Prisma's. The user's query can fail in the same ways as the client's filter,
 * so it is tried by itself. In a transaction that the error has aborted, only the error's text can tell.
 */
export async function blame(
  error: unknown,
  tests: readonly Logic[],
  tryOwnQuery: () => Promise<unknown>,
): Promise<unknown> {
  const clients = tests.length > 0 && asClientsError(error)
  if (!clients) return error
  return tryOwnQuery().then(
    () => clients,
    (other: unknown) => (!asClientsError(other) && quotesValue(error, tests) ? clients : error),
  )
}
