import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import type { PaginationError } from '../contract/error.ts'
import { contentRange } from '../http/content-range.ts'
import { isUnit, malformedRange, parseSpan, type Span, unitOf, unsatisfiable } from '../http/range.ts'

/** An ask that has a `unit` came by `Range`. */
export function rangeAsk(unit: string, { first, size }: Span): Ask {
  return {
    offset: first === undefined ? undefined : { name: 'Range', value: first },
    limit: { name: 'Range', value: size },
    suffix: first === undefined,
    live: first === undefined || size === Infinity,
    unit,
  }
}

export function pastTheEnd(outcome: Outcome): PaginationError {
  const reason = outcome.live ? 'holds no items yet. Ask again' : 'holds no items. Start before the end'
  return unsatisfiable(reason, { 'content-range': contentRange(outcome.ask.unit ?? '', outcome) })
}

/**
 * `Range: items=0-24`, with any unit but `bytes`, or bare as `Range: 0-24`. The status is 206. It is 416 for a range
 * that is reversed or past the end, for several ranges, and for `items=-5` if the total is unknown.
 *
 * @example
 * withPagination(handler, { dialects: [range()] })
 */
export function range(): Dialect & Required<Pick<Dialect, 'readHeaders' | 'write'>> {
  return {
    requestHeaders: ['Range', 'Range-Unit'],
    responseHeaders: ['Range-Unit'],

    readHeaders(input: Input): Ask | undefined {
      const header = input.header('range')
      if (!header) return undefined
      const unit = unitOf(header)
      if (unit !== undefined && !isUnit(unit)) throw malformedRange(header)
      const asked = (unit ?? input.header('range-unit'))?.toLowerCase()
      const only = input.settings.unit
      // A server ignores a unit that it does not serve (RFC 9110, 14.2).
      if (asked && (only ? asked !== only.toLowerCase() : asked === 'bytes')) return undefined
      return rangeAsk(unit ? (only ?? (asked as string)) : '', parseSpan(header))
    },

    write(outcome: Outcome, input: Input): Reply | undefined {
      const { ask, items, offset, limit, total } = outcome
      // A 206 must say where its items lie. Where that is unknown, the range has been ignored.
      if (ask.unit === undefined || offset === undefined) return undefined
      const headers = ask.unit ? undefined : { 'range-unit': input.settings.unit ?? 'items' }
      if (items.length > 0) return { status: 206, headers }
      // An empty collection is a 200: clients break on both 204 and 416.
      const empty = total === 0 || (limit > 0 && (offset === 0 || outcome.hasMore))
      if (outcome.live || !empty) throw pastTheEnd(outcome)
      return { headers }
    },
  }
}
