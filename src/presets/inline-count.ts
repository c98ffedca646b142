import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import { named } from '../dialects/named.ts'
import { wantsInlineCount } from '../dialects/odata.ts'
import { xml } from '../formats/xml.ts'
import { CEILING, type Preset } from './shared.ts'

/**
 * ASP.NET's early OData: a bare array, or `{ Count, Results }` with `$inlinecount=allpages`. A `$top` over the limit
 * is a 400. Its XML has our shape, and not DataContract's.
 *
 * @example
 * withPagination(handler, inlineCount())
 */
export function inlineCount(): Preset {
  const query = named({ offset: ['$skip'], limit: ['$top'] })
  const dialect: Dialect = {
    ...query,
    readQuery(input: Input): Ask {
      const ask = query.readQuery(input)
      const limit = ask?.limit ?? { name: '$top', value: Infinity }
      // Its bodies have no next link, so its clients would not notice a cut `$top`.
      return { ...ask, limit, strict: true, wantsTotal: wantsInlineCount(input) }
    },
    write: ({ items, total }: Outcome, input: Input): Reply => ({
      body: wantsInlineCount(input) ? { Count: total ?? null, Results: items } : items,
    }),
  }
  return { maxLimit: CEILING, dialects: [dialect], formats: [xml()] }
}
