import type { Ask, Dialect, Input, Outcome, Reply, Target } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import type { Links } from '../contract/page.ts'
import { show } from '../contract/show.ts'
import { problem } from '../http/problem.ts'
import { named } from './named.ts'

const TYPE = 'application/vnd.api+json'

/**
 * JSON:API's `page[…]` parameters and its document. The handler's items are the resource objects. It refuses
 * `page[after]` and `page[before]`, because our cursors lead to a page and not to an item.
 *
 * @example
 * withPagination(handler, { dialects: [...defaultDialects, jsonApi()] })
 */
export function jsonApi(): Dialect {
  const query = named({
    offset: ['page[offset]'],
    limit: ['page[limit]'],
    page: ['page[number]'],
    pageSize: ['page[size]'],
    cursor: ['page[cursor]'],
  })
  return {
    ...query,
    requestHeaders: ['Accept'],

    readQuery(input: Input): Ask | undefined {
      const { allowParams } = input.settings
      const other = input
        .unread()
        .find(({ name, value }) => value && /^page\[/i.test(name) && !allowParams?.includes(name))
      if (other)
        throw new PaginationError(
          'unknown_parameter',
          `This endpoint does not read ${show(other.name)}. Follow the links, or send page[cursor], page[offset] or page[number].`,
        )
      return query.readQuery(input)
    },

    // JSON:API wants the brackets percent-encoded.
    link: (target: Target, outcome: Outcome, input: Input): string | undefined =>
      query.link(target, outcome, input)?.replace(/[[\]]/g, encodeURIComponent),

    // Only when it is named first and without a quality: a mere fallback does not change the body's shape.
    readHeaders(input: Input): Ask | undefined {
      const [first = ''] = (input.header('accept') ?? '').toLowerCase().split(',', 1)
      return first.split(';', 1)[0]?.trim() === TYPE && !/;\s*q\s*=/.test(first) ? {} : undefined
    },

    write: ({ items, total }: Outcome, _input: Input, links: Links): Reply => ({
      type: TYPE,
      body: { data: items, links, meta: { total } },
    }),

    // The problem's own members stay beside `errors`. JSON:API clients must ignore them.
    writeError: (error: PaginationError): Reply => ({
      type: TYPE,
      body: { ...problem(error), errors: [{ ...problem(error), status: `${error.status}` }] },
    }),
  }
}
