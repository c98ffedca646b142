import { demandBooleans, demandInteger, demandNoOthers } from '../contract/demand.ts'
import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import { pastTheEnd, rangeAsk } from '../dialects/range.ts'
import { unsatisfiable } from '../http/range.ts'
import { CEILING, countedRange, type Preset } from './shared.ts'

export interface KoaPaginationOptions {
  allowAll?: boolean
  maximum?: number
  unit?: string
}

/**
 * Stands in for the koa-pagination package. Read `page.offset` and `page.limit` in place of `ctx.pagination`, and
 * return `total`. The defaults are `allowAll: true`, `maximum: 50` and `unit: 'items'`.
 *
 * As in the original, only `items=0-4` and `items=0-*` are read, any other form is a 412, `maximum` does not limit
 * `*`, and the query is ignored. Unlike it, a request without `Range` gets a 200, `Content-Range` never claims items
 * that were not sent, and a page has at most 10,000 items unless you set `maxLimit`.
 *
 * @example
 * withPagination(handler, koaPagination({ maximum: 100 }))
 */
export function koaPagination(options: KoaPaginationOptions = {}): Preset {
  const { allowAll = true, maximum = 50, unit = 'items', ...others } = options
  demandNoOthers('koaPagination()', others)
  demandInteger('maximum', maximum, 1)
  demandBooleans({ allowAll })

  const dialect: Dialect = {
    requestHeaders: ['Range'],

    readHeaders(input: Input): Ask | undefined {
      const header = input.header('range')
      if (!header) return undefined
      const [, asked, from, to] = /^(\w+)=(\d+)-(\d+|\*)$/.exec(header) ?? []
      const first = Number(from)
      const last = to === '*' ? Infinity : Number(to)
      if (last < first) throw unsatisfiable('must not end before it starts')
      if (asked !== unit) {
        throw new PaginationError('invalid_range', `Range must be like ${unit}=0-24 or ${unit}=25-*.`, {
          status: 412,
        })
      }
      if (to === '*' && !allowAll) throw unsatisfiable('must name its last item')
      if (!Number.isSafeInteger(to === '*' ? first : last)) throw unsatisfiable('must stay below 2^53')
      return rangeAsk(unit, { first, size: to === '*' ? Infinity : Math.min(last - first + 1, maximum) })
    },

    write(outcome: Outcome): Reply {
      const { ask, items, offset, total, live } = outcome
      if (ask.unit && items.length === 0 && (live || (offset && total !== 0))) throw pastTheEnd(outcome)
      return { status: ask.unit ? 206 : 200, headers: { 'content-range': countedRange(unit, outcome) } }
    },
  }
  return { unit, defaultLimit: maximum, maxLimit: Math.max(maximum, CEILING), dialects: [dialect] }
}
