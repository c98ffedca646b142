import { agree } from '../contract/agree.ts'
import type { Ask, Dialect, Given, Input, Outcome, Reply } from '../contract/dialect.ts'
import { parseInteger } from '../http/query.ts'
import { named, pageIndex } from './named.ts'

function integerHeader(input: Input, name: string, first?: number): Given<number> | undefined {
  let found: Given<number> | undefined
  // A repeated header arrives as one list.
  for (const text of input.header(name)?.split(',') ?? []) {
    found = agree(found, { name, value: parseInteger(name, text.trim(), first) })
  }
  return found
}

/**
 * `?pageNo=2&pageSize=10`, or the headers `X-PageNo` and `X-PageSize`; answered with `X-Paging-*`.
 *
 * @example
 * withPagination(handler, { dialects: [pagingHeaders()] })
 */
export function pagingHeaders(): Dialect {
  const query = named({ page: ['pageNo'], pageSize: ['pageSize'] })
  return {
    ...query,
    requestHeaders: ['X-PageNo', 'X-PageSize'],
    responseHeaders: [
      'X-Paging-PageNo',
      'X-Paging-PageSize',
      'X-Paging-PageCount',
      'X-Paging-TotalRecordCount',
    ],

    readQuery(input: Input): Ask | undefined {
      const ask = query.readQuery(input)
      return ask && { ...ask, limit: ask.limit ?? integerHeader(input, 'X-PageSize') }
    },

    readLimit: (input: Input): Given<number> | undefined => integerHeader(input, 'X-PageSize'),

    readHeaders(input: Input): Ask | undefined {
      const { firstPage } = input.settings
      const page = pageIndex(integerHeader(input, 'X-PageNo', firstPage), firstPage)
      const limit = integerHeader(input, 'X-PageSize')
      return (page ?? limit) && { page, limit }
    },

    write({ ask, limit, total }: Outcome, input: Input): Reply {
      const headers = {
        'X-Paging-PageNo': (ask.page?.value ?? 0) + input.settings.firstPage,
        'X-Paging-PageSize': limit,
        'X-Paging-PageCount': total && (limit ? Math.ceil(total / limit) : undefined),
        'X-Paging-TotalRecordCount': total,
      }
      return { headers }
    },
  }
}
