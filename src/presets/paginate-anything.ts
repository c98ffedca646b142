import { demandNoOthers } from '../contract/demand.ts'
import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import type { Links } from '../contract/page.ts'
import { range } from '../dialects/range.ts'
import type { Preset } from './shared.ts'

/**
 * The server side of angular-paginate-anything: bare ranges, always with a 200. A page has 5 items by default, and at
 * most 1,000.
 *
 * @example
 * withPagination(handler, paginateAnything({ defaultLimit: 25 }))
 */
export function paginateAnything({ defaultLimit = 5, ...others }: { defaultLimit?: number } = {}): Preset {
  demandNoOthers('paginateAnything()', others)
  const ranges = range()
  const dialect: Dialect = {
    ...ranges,
    readHeaders: (input: Input): Ask => ({ ...ranges.readHeaders(input), unit: '' }),
    write: (outcome: Outcome, input: Input, links: Links): Reply => ({
      ...ranges.write(outcome, input, links),
      status: 200,
    }),
  }
  return { defaultLimit, maxLimit: Math.max(defaultLimit, 1000), dialects: [dialect] }
}
