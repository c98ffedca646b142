import { demandInteger } from '../contract/demand.ts'

const SLOTS = 7

const from = (first: number, length: number): number[] => Array.from({ length }, (_, index) => first + index)

/**
 * The entries of a numbered pager, counted from 1, such as `[1, 'gap', 4, 5, 6, 'gap', 20]`. There are at most seven,
 * and a gap stands for two pages or more. If either number is unknown, there are none.
 *
 * @example
 * pageSeries(5, 20)
 */
export function pageSeries(page: number | null, pageCount: number | null): (number | 'gap')[] {
  if (page === null || pageCount === null) return []
  demandInteger('page', page, 1)
  demandInteger('pageCount', pageCount, 0)
  if (pageCount <= SLOTS) return from(1, pageCount)
  if (page <= 4) return [...from(1, 5), 'gap', pageCount]
  if (page >= pageCount - 3) return [1, 'gap', ...from(pageCount - 4, 5)]
  return [1, 'gap', ...from(page - 1, 3), 'gap', pageCount]
}
