import type { Ask, Input } from '../../contract/dialect.ts'
import { isResponse } from '../../contract/is-response.ts'
import type { Page } from '../../contract/page.ts'
import { preference } from '../../http/prefer.ts'
import type { LongPoll } from '../settings.ts'
import type { Call, HandlerOutcome } from './to-outcome.ts'

/** After this many wake-ups that found nothing, the timer takes over, so that reads stay bounded. */
const MAX_WAKES = 16

/** How long a request may wait, in milliseconds. Undefined if it does not follow a live collection. */
export function allowedWait(ask: Ask, input: Input, { timeoutMs }: LongPoll): number | undefined {
  const seconds = preference(input.header('prefer'), 'wait')
  const follows = ask.live ?? (seconds !== undefined && !ask.page)
  return follows ? Math.min(timeoutMs, (seconds ?? Infinity) * 1000) : undefined
}

/** Reads until there are items, the collection is done, the time is up or the client has gone. */
export function longPoll(
  call: Call,
  waitMs: number,
  { intervalMs, waitFor }: LongPoll,
  request: Request,
  rest: unknown[],
): Call {
  const { signal } = request
  const deadline = Date.now() + waitMs
  return async (page: Page, knownTotal?: number): Promise<HandlerOutcome | Response> => {
    let previous: unknown
    let last = waitMs === 0
    for (let round = 0; ; round++) {
      const stop = new AbortController()
      signal.addEventListener('abort', () => stop.abort(), { signal: stop.signal })
      const hook = last || round >= MAX_WAKES ? undefined : waitFor
      const woken = hook && Promise.resolve(hook({ request, signal: stop.signal, previous }, ...rest))
      // It may fail while the read is under way, or after it is no longer awaited.
      woken?.catch(() => {})
      try {
        const outcome = await call(page, knownTotal)
        const left = deadline - Date.now()
        if (isResponse(outcome) || !outcome.live || outcome.items.length > 0) return outcome
        if (last || left <= 0 || signal.aborted) return outcome
        const pause = woken ? left : Math.min(left, intervalMs)
        previous = await new Promise((resolve, reject) => {
          const timer = setTimeout(() => {
            last = pause === left
            resolve(undefined)
          }, pause)
          stop.signal.addEventListener('abort', () => resolve(clearTimeout(timer)))
          woken?.then(resolve, reject)
        })
        if (signal.aborted) return outcome
      } finally {
        stop.abort()
      }
    }
  }
}
