import { pagingHeaders as dialect } from '../dialects/paging-headers.ts'
import type { Preset } from './shared.ts'

/**
 * `pageNo` and `pageSize`, with the four `X-Paging-*` headers on every page. Pages start at 1.
 *
 * @example
 * withPagination(handler, pagingHeaders())
 */
export function pagingHeaders(): Preset {
  return { dialects: [dialect()] }
}
