// An engine may take the columns' types from a cursor, to save a query. If a migration has changed one since, the seek
// can pass over rows without failing. So the types are read before a walk is told that it has ended.

import { invalidCursor } from '../../cursor.ts'
import type { Found, Job } from '../plan/job.ts'

export async function checkCursorTypes({ whole }: Job, { before, after }: Found): Promise<void> {
  if (!(before && after) && (await whole.engine.wasMisled?.())) throw invalidCursor()
}
