// Which failures are the client's. The user's query can fail in all the same ways, and those must stay errors.

import type { PaginationError } from '../../../contract/error.ts'
import type { Condition } from '../../../contract/filter.ts'
import { invalidFilter } from '../../../contract/filter.ts'
import type { Sort } from '../../../contract/page.ts'
import { leavesOf } from '../../../contract/tree.ts'
import { invalidCursor } from '../../cursor.ts'
import { filterTooLarge } from '../../filter/too-large.ts'
import { itemNotFound, LAST } from '../../keyset/landmark.ts'
import type { Position } from '../../keyset/position.ts'
import { narrow } from '../filter/narrow.ts'
import type { OnList } from '../filter/where.ts'
import { testsOf } from '../filter/where.ts'
import type { Job } from '../plan/job.ts'
import { run } from '../plan/job.ts'
import { toProbe } from '../plan/probe.ts'
import { keyTestsOf, withKey } from '../read/find-item.ts'
import type { Statement } from '../statements/fragments.ts'
import { tryValues } from '../statements/selects.ts'
import { explainLimit } from './explain-limit.ts'

const conditionsOf = (job: Job): Condition[] =>
  leavesOf(testsOf(job.filter)).filter((test) => test.op !== 'sql' && test.op !== 'list')

const listTestsOf = (job: Job): OnList[] => leavesOf(testsOf(job.filter)).filter((test) => test.op === 'list')

const keyTestsIn = (job: Job): Condition[] =>
  (job.landmark && job.landmark.kind !== LAST && keyTestsOf(job, job.landmark)[0]) || []

function unfitFilter(tests: readonly Pick<Condition, 'field'>[]): PaginationError {
  const fields = [...new Set(tests.flatMap(({ field }) => field))].join(', ') || 'the search'
  return invalidFilter(`A value in the filter on ${fields} is not of its column's type.`)
}

const termsOf = ({ order }: Job, { digest }: Position): readonly Sort[] => (digest ? order.key : order.terms)

/** Refuses a value of the filter or the cursor that would make a statement fail. */
export async function screenValues(job: Job): Promise<void> {
  const { position } = job
  const { typed } = job.whole.engine
  if (!typed) return
  for (const { condition, entries } of listTestsOf(job))
    if (await typed.screen(typed.sentFor(condition), toProbe(job.driver, entries)))
      throw unfitFilter([condition])
  const inFilter = conditionsOf(job).flatMap(typed.sentFor)
  const terms = position ? termsOf(job, position) : []
  const inCursor = terms.flatMap(({ field }, at) => typed.sentAs(field, position?.values[at]))
  const inKey = keyTestsIn(job).flatMap(typed.sentFor)
  const unfit = await typed.screen([...inFilter, ...inCursor, ...inKey], toProbe(job.driver, job.whole))
  if (!unfit) return
  if (inFilter.includes(unfit)) throw unfitFilter([unfit])
  throw inKey.includes(unfit) ? itemNotFound() : invalidCursor()
}

async function trial(job: Job, statement: Statement): Promise<'passes' | 'rejected' | 'fails'> {
  try {
    await run(job, statement)
    return 'passes'
  } catch (error) {
    return job.whole.engine.typed?.rejectsValue(error) ? 'rejected' : 'fails'
  }
}

/** Whether the error comes of the values that one statement has beyond the other's. Neither reads a row. */
async function areToBlame(job: Job, error: unknown, wider: Statement, narrower: Statement): Promise<boolean> {
  const outcome = await trial(job, wider)
  if (outcome === 'rejected') return (await trial(job, narrower)) === 'passes'
  // In a transaction that has been aborted, only the error itself can tell.
  const position = outcome === 'fails' ? job.whole.engine.typed?.rejectedParam(error, wider.params) : 0
  return (position ?? 0) > narrower.params.length
}

/** The error to throw in place of the database's. */
export async function blame(job: Job, error: unknown): Promise<unknown> {
  const { whole, position } = job
  if (await whole.engine.wasMisled?.().catch(() => false)) return invalidCursor()
  const query = job.budget ? narrow(whole, { leading: [], others: testsOf(job.filter) }) : job.query
  const isFiltered = query.sql !== whole.sql
  const [own, filtered] = [tryValues(whole, [], []), tryValues(query, [], [])]
  if (whole.engine.typed?.rejectsValue(error)) {
    const placed = position && tryValues(query, termsOf(job, position), position.values)
    if (placed && (await areToBlame(job, error, placed, filtered))) return invalidCursor()
    const named = keyTestsIn(job).length > 0 && tryValues(withKey(job, keyTestsIn(job)), [], [])
    if (named && (await areToBlame(job, error, named, own))) return itemNotFound()
    return isFiltered && (await areToBlame(job, error, filtered, own))
      ? unfitFilter([...conditionsOf(job), ...listTestsOf(job)])
      : error
  }
  const explained = explainLimit(error, job)
  const tooLarge = explained === error && isFiltered && filterTooLarge(error)
  return tooLarge && (await trial(job, own)) === 'passes' ? tooLarge : explained
}
