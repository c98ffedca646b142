import { demand, demandNoOthers } from '../contract/demand.ts'
import type { Ask, Dialect, Input, Outcome, Reply, Target } from '../contract/dialect.ts'
import { invalid, PaginationError } from '../contract/error.ts'
import type { Links } from '../contract/page.ts'
import { preference } from '../http/prefer.ts'

export interface ODataOptions {
  /** Default: 2 if the request has `$inlinecount` or a `DataServiceVersion` header, else 4. */
  version?: 2 | 4
}

const V2_HEADERS = ['DataServiceVersion', 'MaxDataServiceVersion']
const HEADERS = ['OData-Version', 'OData-MaxVersion', ...V2_HEADERS]
const PARAMS = ['$skip', '$top', '$skiptoken']
const OTHER_OPTIONS = [
  '$count',
  '$inlinecount',
  '$orderby',
  '$filter',
  '$select',
  '$expand',
  '$search',
  '$format',
]

const countsOnly = (input: Input): boolean => /\/(?:\$|%24)count\/?$/i.test(input.path)

/** Relative to the request, so it holds behind any proxy. The path's last segment is the entity set. */
const context = ({ path }: Input): string => `$metadata#${path.split('/').findLast(Boolean) ?? 'items'}`

function isOn(input: Input, name: string, on: string, off: string): boolean {
  const value = input.text([name])?.value.toLowerCase() ?? off
  if (value !== on && value !== off) throw invalid(name, `${on} or ${off}`, value)
  return value === on
}

export const wantsInlineCount = (input: Input): boolean => isOn(input, '$inlinecount', 'allpages', 'none')

function wantsCount(input: Input): boolean {
  const count = isOn(input, '$count', 'true', 'false')
  return wantsInlineCount(input) || count || input.integer(['$top'])?.value === 0
}

function maxPageSize(input: Input): number | undefined {
  const prefer = input.header('prefer')
  // OData 4.01 made the prefix optional.
  const size = preference(prefer, 'odata.maxpagesize') ?? preference(prefer, 'maxpagesize')
  return size ? Math.min(size, input.settings.maxLimit) : undefined
}

function read(input: Input): Ask {
  const none = { name: '$count', value: 0 }
  if (countsOnly(input)) return { offset: none, limit: none }
  const top = input.integer(['$top'])
  const size = maxPageSize(input)
  return {
    offset: input.integer(['$skip']),
    cursor: input.text(['$skiptoken']),
    limit: size && !(top && top.value < size) ? { name: 'Prefer', value: size } : top,
    wantsTotal: wantsCount(input),
  }
}

/**
 * OData v2 and v4: `$skip`, `$top`, `$skiptoken`, the counts, and `Prefer: odata.maxpagesize`. `$inlinecount` or a
 * `DataServiceVersion` header chooses v2. `$top` limits the whole result, and not one page. If you route the path
 * `/$count` to the same handler, it gives the count as text. There is no `$metadata` document.
 *
 * @example
 * withPagination(handler, { dialects: [odata({ version: 2 })] })
 */
export function odata({ version, ...others }: ODataOptions = {}): Dialect {
  demandNoOthers('odata()', others)
  demand(version === undefined || version === 2 || version === 4, 'version', '2 or 4', version)
  const isV2 = (input: Input): boolean =>
    version ? version === 2 : input.has(['$inlinecount']) || V2_HEADERS.some((name) => input.header(name))
  const versionHeader = (input: Input): Reply['headers'] =>
    isV2(input) ? { DataServiceVersion: '2.0' } : { 'OData-Version': '4.0' }

  return {
    params: PARAMS,
    requestHeaders: ['Prefer', ...HEADERS],
    responseHeaders: ['Preference-Applied', 'OData-Version', 'DataServiceVersion'],
    fallback: { wantsTotal: false },

    readQuery: (input: Input): Ask | undefined =>
      input.has(PARAMS) || countsOnly(input) ? read(input) : undefined,

    // These only show who is asking, so any other dialect's position or size goes before them.
    readHeaders: (input: Input, placed?: boolean): Ask | undefined =>
      !placed &&
      (input.has(OTHER_OPTIONS) || maxPageSize(input) || HEADERS.some((name) => input.header(name)))
        ? read(input)
        : undefined,

    link({ rel, offset, cursor, limit }: Target, { items }: Outcome, input: Input): string | null {
      // `$top` bounds the whole result and not one page, so the next link carries what is left of it.
      const top = input.integer(['$top'])?.value
      const $top = top && (rel === 'next' ? Math.min(top, Number.MAX_SAFE_INTEGER) - items.length : limit)
      if ($top === 0) return null
      return (cursor ? `$skiptoken=${cursor}` : `$skip=${offset}`) + ($top ? `&$top=${$top}` : '')
    },

    write({ items, total }: Outcome, input: Input, { next }: Links): Reply {
      const size = maxPageSize(input)
      const headers = { ...versionHeader(input), 'Preference-Applied': size && `odata.maxpagesize=${size}` }
      if (countsOnly(input)) {
        if (total === undefined)
          throw new PaginationError(
            'total_unknown',
            '$count is unknown, because this collection is not counted. Follow the next links.',
          )
        return { headers, body: total, type: 'text/plain' }
      }
      const count = wantsCount(input) ? total : undefined
      const body = isV2(input)
        ? { d: { results: items, __count: count?.toString(), __next: next } }
        : { '@odata.context': context(input), '@odata.count': count, value: items, '@odata.nextLink': next }
      return { headers, body }
    },

    writeError({ code, detail }: PaginationError, input: Input): Reply {
      const message = isV2(input) ? { lang: 'en', value: detail } : detail
      return { headers: versionHeader(input), body: { error: { code, message } }, type: 'application/json' }
    },
  }
}
