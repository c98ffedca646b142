import { invalidCursor } from '../../cursor.ts'
import { itemNotFound } from '../../keyset/landmark.ts'
import type { Job } from '../plan/job.ts'
import { toProbe } from '../probe.ts'
import { clientValues, unfitFilter } from './client-values.ts'

/** Refuses a value of the filter or the cursor that would make a statement fail. */
export async function screenValues(job: Job): Promise<void> {
  const { driver, whole } = job
  const { typed } = whole.engine
  if (!typed) return
  const { conditions, onLists, key, cursor } = clientValues(job)
  for (const { condition, entries } of onLists)
    if (await typed.screen(typed.sentFor(condition), toProbe(driver, entries))) throw unfitFilter([condition])
  const inFilter = conditions.flatMap(typed.sentFor)
  const inCursor = cursor?.terms.flatMap(({ field }, at) => typed.sentAs(field, cursor.values[at])) ?? []
  const inKey = key.flatMap(typed.sentFor)
  const unfit = await typed.screen([...inFilter, ...inCursor, ...inKey], toProbe(driver, whole))
  if (!unfit) return
  if (inFilter.includes(unfit)) throw unfitFilter([unfit])
  throw inKey.includes(unfit) ? itemNotFound() : invalidCursor()
}
