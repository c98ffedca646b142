import { demandBooleans, demandInteger, demandNoOthers } from '../contract/demand.ts'
import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import { pastTheEnd, range } from '../dialects/range.ts'
import { CEILING, type Preset } from './shared.ts'

export interface WebApiPaginationOptions {
  unit?: string
  /** 0, the default, is no limit. */
  maxCount?: number
  /** An open range that finds nothing is read 10 times, 1,500 ms apart. */
  longPolling?: boolean
}

const EVERYTHING: Ask = { limit: { name: 'Range', value: Infinity }, live: false }

/**
 * Stands in for ASP.NET's WebApi.Pagination. The unit is `elements` by default. A range that cannot be read is
 * ignored, a request with none gets up to 10,000 items, and a range past the end is a 416. With `maxCount`, a range
 * that is larger, open or missing is a 413. To end a long poll, return `done: true`. That poll takes longer than
 * Bun's default idle timeout.
 *
 * @example
 * withPagination(handler, webApiPagination({ maxCount: 100 }))
 */
export function webApiPagination(options: WebApiPaginationOptions = {}): Preset {
  const { unit = 'elements', maxCount = 0, longPolling = false, ...others } = options
  demandNoOthers('webApiPagination()', others)
  demandInteger('maxCount', maxCount, 0)
  demandBooleans({ longPolling })
  const ranges = range()

  function readRange(input: Input): Ask | undefined {
    try {
      const ask = ranges.readHeaders(input)
      return ask?.unit ? ask : undefined
    } catch {
      // The original ignores a range that it cannot use.
      return undefined
    }
  }

  const dialect: Dialect = {
    requestHeaders: ['Range'],

    readHeaders(input: Input): Ask {
      const ask = readRange(input) ?? EVERYTHING
      if (maxCount && (ask.limit?.value ?? 0) > maxCount) {
        const detail = `Range must ask for at most ${maxCount} items, like ${unit}=0-${maxCount - 1}.`
        throw new PaginationError('limit_too_large', detail, { status: 413 })
      }
      return ask
    },

    write(outcome: Outcome): Reply | undefined {
      if (!outcome.ask.unit) return undefined
      if (outcome.items.length === 0) throw pastTheEnd(outcome)
      return { status: 206 }
    },
  }
  const longPoll = longPolling && { timeoutMs: 9 * 1500, intervalMs: 1500 }
  return { unit, maxLimit: maxCount || CEILING, dialects: [dialect], longPoll }
}
