import { demandBooleans, demandInteger, demandNoOthers } from '../contract/demand.ts'
import type { Ask, Dialect, Given, Input, Outcome, Reply, Target } from '../contract/dialect.ts'
import { invalid } from '../contract/error.ts'
import { rangeAsk } from '../dialects/range.ts'
import { isUnit, malformedRange, parseSpan, unitOf } from '../http/range.ts'
import { CEILING, countedRange, type Preset } from './shared.ts'

export interface ExpressResponseRangeOptions {
  unit?: string
  queryFallback?: boolean
  alwaysSendRange?: boolean
  defaultLimit?: number
  maxLimit?: number
  zeroBasePagination?: boolean
  /** Another spelling of `zeroBasePagination`. */
  zeroBasedPagination?: boolean
}

/** As lenient as the original: `2.5` is 2, and a number below `least` counts as `least`. Returns the excess. */
function loose(input: Input, name: string, least = 0): Given<number> | undefined {
  const text = input.text([name])?.value
  if (text === undefined) return undefined
  const value = Number.parseInt(text, 10)
  if (Number.isNaN(value)) throw invalid(name, 'a whole number', text)
  return { name, value: Math.min(Math.max(value - least, 0), Number.MAX_VALUE) }
}

/**
 * Stands in for the express-response-range package. Read `page` in place of `req.range`, and return
 * `{ items, total }`. The defaults are `unit: 'items'`, `queryFallback: true` and `defaultLimit: 10`.
 *
 * With `Range` or `alwaysSendRange` the response is a 206 with an array, even past the end. Otherwise it is a 200
 * with `{ count, <unit>, offset, page }`. It differs from the original in these ways.
 * - A `Range` or a query value that cannot be read is a 400, and a reversed range or several are a 416.
 * - A range from the end gives the last items, and a negative zero-based page gives the first page.
 * - Past the end, `Content-Range` claims no items.
 * - `maxLimit` also limits a `Range`, and is 10,000 by default.
 * - Without `queryFallback` and `Range`, the first `defaultLimit` items are sent.
 *
 * @example
 * withPagination(handler, expressResponseRange({ defaultLimit: 20 }))
 */
export function expressResponseRange(options: ExpressResponseRangeOptions = {}): Preset {
  const {
    unit = 'items',
    queryFallback = true,
    alwaysSendRange = false,
    defaultLimit = 10,
    maxLimit = Math.max(defaultLimit, CEILING),
    zeroBasedPagination = false,
    zeroBasePagination = zeroBasedPagination,
    ...others
  } = options
  demandNoOthers('expressResponseRange()', others)
  demandInteger('defaultLimit', defaultLimit, 1)
  demandBooleans({ queryFallback, alwaysSendRange, zeroBasePagination })
  const firstPage = zeroBasePagination ? 0 : 1

  const dialect: Dialect = {
    params: ['offset', 'limit', 'page'],
    requestHeaders: ['Range'],

    readQuery(input: Input): Ask | undefined {
      if (!queryFallback || input.header('range')) return undefined
      const page = loose(input, 'page', firstPage)
      return { page, offset: page ? undefined : loose(input, 'offset'), limit: loose(input, 'limit') }
    },

    readHeaders(input: Input): Ask | undefined {
      const header = input.header('range')
      if (!header) return undefined
      const asked = unitOf(header)
      if (!isUnit(asked)) throw malformedRange(header)
      const { first, size } = parseSpan(header)
      return { ...rangeAsk(asked, { first, size: size === Infinity ? defaultLimit : size }), live: false }
    },

    // Here `Range` beats the query, so a link would lead a client that keeps its header back to this page.
    link({ offset, limit }: Target, { ask }: Outcome): string | null | undefined {
      if (ask.unit || !queryFallback) return null
      return offset === undefined ? undefined : `offset=${offset}&limit=${limit}`
    },

    write(outcome: Outcome): Reply {
      const { ask, items, offset = 0, limit, total, counted } = outcome
      const headers = { 'accept-ranges': unit, 'content-range': countedRange(ask.unit ?? unit, outcome) }
      if (ask.unit || alwaysSendRange) return { status: 206, headers }
      const count = (counted && total) || undefined
      return { headers, body: { count, [unit]: items, offset, page: Math.floor(offset / limit) + firstPage } }
    },
  }
  return { unit, firstPage, defaultLimit: Math.min(defaultLimit, maxLimit), maxLimit, dialects: [dialect] }
}
