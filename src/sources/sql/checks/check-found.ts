// Some databases can give a page that is out of order or lacks rows, without failing. Their engines know the signs.

import { invalidCursor } from '../../cursor.ts'
import type { Found, Job } from '../plan/job.ts'
import { toProbe } from '../probe.ts'
import { checkCopiedRows, valuesIn } from '../statements/rows.ts'

/** A page by offset is cut from the order at two places, as a page by cursor is at one. */
async function checkEdges({ query, driver }: Job, { rows }: Found): Promise<void> {
  const { engine, terms } = query
  if (!engine.checkPlace) return
  for (const row of new Set([...rows.slice(0, 1), ...rows.slice(-1)]))
    await engine.checkPlace(terms, valuesIn(row, engine), toProbe(driver, query))
}

/**
 * An engine may take the columns' types from a cursor, to save a query. If a migration has changed one since, the seek
 * can pass over rows. So the types are read before a walk is told that it has ended.
 */
async function checkCursorTypes({ query }: Job, { before, after }: Found): Promise<void> {
  if (!(before && after) && (await query.engine.wasMisled?.())) throw invalidCursor()
}

export async function checkFound(job: Job, found: Found): Promise<void> {
  const { budget, query, order, start } = job
  if (budget || query.reach.kind === 'few') checkCopiedRows(found.rows, order.terms, query.engine)
  await (start.kind === 'offset' ? checkEdges(job, found) : checkCursorTypes(job, found))
}
