// Which failures are the client's. The user's query can fail in all the same ways, and those must stay errors.

import type { PaginationError } from '../../../contract/error.ts'
import { invalidCursor } from '../../cursor.ts'
import { filterTooLarge } from '../../filter/too-large.ts'
import { itemNotFound } from '../../keyset/landmark.ts'
import { testsOf } from '../filter/filter.ts'
import { narrow } from '../filter/narrow.ts'
import type { Job } from '../plan/job.ts'
import { withKey } from '../read/find-item.ts'
import { run } from '../read/run.ts'
import type { Query, Statement } from '../statements/fragments.ts'
import { tryValues } from '../statements/selects.ts'
import { clientValues, unfitFilter } from './client-values.ts'
import { explainLimit } from './explain-limit.ts'

/** Has the query planned, and reads no row. */
const planned = (query: Query): Statement => tryValues(query, [], [])

async function trial(job: Job, statement: Statement): Promise<'passes' | 'rejected' | 'fails'> {
  try {
    await run(job, statement)
    return 'passes'
  } catch (error) {
    return job.whole.engine.typed?.rejectsValue(error) ? 'rejected' : 'fails'
  }
}

/** Whether the error comes of the values that a statement has beyond those of a query. */
async function areToBlame(job: Job, error: unknown, wider: Statement, query: Query): Promise<boolean> {
  const narrower = planned(query)
  const outcome = await trial(job, wider)
  if (outcome === 'rejected') return (await trial(job, narrower)) === 'passes'
  // In a transaction that has been aborted, only the error itself can tell.
  const position = outcome === 'fails' ? job.whole.engine.typed?.rejectedParam(error, wider.params) : 0
  return (position ?? 0) > narrower.params.length
}

/** For a database that has rejected a value: the client's error, if the value is one of theirs. */
async function blameValue(job: Job, filtered: Query, error: unknown): Promise<PaginationError | undefined> {
  const { whole } = job
  const { conditions, onLists, key, cursor } = clientValues(job)
  if (cursor && (await areToBlame(job, error, tryValues(filtered, cursor.terms, cursor.values), filtered)))
    return invalidCursor()
  if (key.length > 0 && (await areToBlame(job, error, planned(withKey(job, key)), whole)))
    return itemNotFound()
  if (filtered.sql !== whole.sql && (await areToBlame(job, error, planned(filtered), whole)))
    return unfitFilter([...conditions, ...onLists])
  return undefined
}

/** The error to throw in place of the database's. */
export async function blame(job: Job, error: unknown): Promise<unknown> {
  const { whole } = job
  if (await whole.engine.wasMisled?.().catch(() => false)) return invalidCursor()
  const filtered = job.budget ? narrow(whole, { leading: [], others: testsOf(job.filter) }) : job.query
  if (whole.engine.typed?.rejectsValue(error)) return (await blameValue(job, filtered, error)) ?? error
  const explained = explainLimit(error, job)
  const tooLarge = explained === error && filtered.sql !== whole.sql && filterTooLarge(error)
  return tooLarge && (await trial(job, planned(whole))) === 'passes' ? tooLarge : explained
}
