// D1 and Durable Objects allow 100 columns and 100 KB of SQL. Their own errors do not say what paging adds.
import { PaginationError } from '../../../contract/error.ts'
import { textOf } from '../../filter/too-large.ts'
import type { Job } from '../plan/job.ts'

export const hasTooManyColumns = (error: unknown): boolean => /too many columns/.test(textOf(error))

/** The error to throw in place of the database's. */
export function explainLimit(error: unknown, { page, order }: Job): unknown {
  const { length } = order.terms
  const mistake = (text: string): TypeError => new TypeError(`with-pagination: ${text}`, { cause: error })
  if (hasTooManyColumns(error)) {
    return mistake(
      `sql must select fewer columns, at most ${100 - length} on D1: paging adds one for each of its ${length} sort and key columns`,
    )
  }
  const tooComplex =
    length > 12 && /statement too long|tree is too large|too many references/.test(textOf(error))
  if (!tooComplex) return error
  const rule = `must have fewer fields. With the key it has ${length}, and this database takes about 20`
  return page.sort.length > 0
    ? new PaginationError('invalid_sort', `The sort ${rule}.`)
    : mistake(`orderBy ${rule}`)
}
