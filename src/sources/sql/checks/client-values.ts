import type { PaginationError } from '../../../contract/error.ts'
import type { Condition } from '../../../contract/filter.ts'
import { invalidFilter } from '../../../contract/filter.ts'
import type { Sort } from '../../../contract/page.ts'
import { leavesOf } from '../../../contract/tree.ts'
import type { Value } from '../../keyset/value.ts'
import type { OnList } from '../filter/filter.ts'
import { testsOf } from '../filter/filter.ts'
import type { Job } from '../plan/job.ts'
import { keyTestsOf } from '../read/find-item.ts'

/** The values that a client has sent, by the part of the request that they are in. */
export interface ClientValues {
  /** The filter's conditions on columns. */
  conditions: Condition[]
  /** Those on the entries of a list. */
  onLists: OnList[]
  /** The key of the item that a cursor names. */
  key: Condition[]
  /** Those of a cursor that we made, with the term that each is for. */
  cursor: { terms: readonly Sort[]; values: readonly Value[] } | undefined
}

function inCursor({ start, order }: Job): ClientValues['cursor'] {
  if (start.kind !== 'cursor') return undefined
  const { digest, values } = start.position
  return { terms: digest ? order.key : order.terms, values }
}

export function clientValues(job: Job): ClientValues {
  const leaves = leavesOf(testsOf(job.filter))
  return {
    conditions: leaves.filter((test) => test.op !== 'sql' && test.op !== 'list'),
    onLists: leaves.filter((test) => test.op === 'list'),
    key: job.start.kind === 'item' ? (keyTestsOf(job, job.start.landmark)[0] ?? []) : [],
    cursor: inCursor(job),
  }
}

export function unfitFilter(tests: readonly Pick<Condition, 'field'>[]): PaginationError {
  const fields = [...new Set(tests.flatMap(({ field }) => field))].join(', ') || 'the search'
  return invalidFilter(`A value in the filter on ${fields} is not of its column's type.`)
}
