import type { Outcome } from '../contract/dialect.ts'
import type { PaginationOptions } from '../core/options.ts'
import { contentRange } from '../http/content-range.ts'

/**
 * A preset has no envelope, so it fits a handler of any item type. Unlike the originals, each sends errors as
 * problem+json, adds our usual headers, and reads names in any letter case.
 */
export type Preset = Omit<PaginationOptions, 'envelope'>

/** The most items in one page where the original had no limit. */
export const CEILING = 10_000

/** The older servers state a total only if the handler gave one, never because a page was short. */
export function countedRange(unit: string, outcome: Outcome): string | undefined {
  return contentRange(unit, { ...outcome, total: outcome.counted ? outcome.total : undefined })
}
