import { demandNoOthers } from '../contract/demand.ts'
import type { Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import type { Links } from '../contract/page.ts'
import { plain } from '../dialects/plain.ts'
import { range } from '../dialects/range.ts'
import type { Preset } from './shared.ts'

/**
 * A custom range unit, where 206 means that more follows and 200 that the end has come or is unknown. A request
 * without `Range` also gets a 200, and links use the plain query.
 *
 * @example
 * withPagination(handler, customerRange({ unit: 'posts' }))
 */
export function customerRange({ unit = 'customers', ...others }: { unit?: string } = {}): Preset {
  demandNoOthers('customerRange()', others)
  const ranges = range()
  const dialect: Dialect = {
    ...ranges,
    write(outcome: Outcome, input: Input, links: Links): Reply | undefined {
      const reply = ranges.write(outcome, input, links)
      return outcome.hasMore && outcome.total !== undefined ? reply : { ...reply, status: 200 }
    },
  }
  return { unit, dialects: [dialect, plain()] }
}
