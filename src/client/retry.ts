import { PageError } from './error.ts'

const FIRST_DELAY_MS = 250
const MAX_DELAY_MS = 30_000
// Beyond this, setTimeout fires at once.
const MAX_TIMER_MS = 2 ** 31 - 1

/** Ends early if `signal` aborts. */
export function sleep(ms: number, signal: AbortSignal | null | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, signal?.aborted ? 0 : Math.min(Math.max(ms, 0), MAX_TIMER_MS))
    signal?.addEventListener('abort', end)
    function end(): void {
      clearTimeout(timer)
      signal?.removeEventListener('abort', end)
      resolve()
    }
  })
}

function retryAfterMs(error: unknown): number {
  const header = (error instanceof PageError && error.response.headers.get('retry-after')) || ''
  if (/^\d+$/.test(header)) return Number(header) * 1000
  // A date in the form of asctime names no zone, and is in GMT too (RFC 9110, 5.6.7).
  return Date.parse(header.replace(/:\d\d \d{4}$/, '$& GMT')) - Date.now() || 0
}

/** Tries again after a network error, a 5xx, a 408 or a 429, until it works or `signal` aborts. */
export async function retrying<Result>(
  attempt: () => Promise<Result>,
  signal: AbortSignal | null | undefined,
): Promise<Result> {
  for (let delay = FIRST_DELAY_MS; ; delay = Math.min(delay * 2, MAX_DELAY_MS)) {
    signal?.throwIfAborted()
    try {
      return await attempt()
    } catch (error) {
      if (error instanceof PageError && error.status < 500 && error.status !== 408 && error.status !== 429)
        throw error
      // The jitter keeps the clients of a restarted server from all returning at once.
      await sleep(Math.max(delay * (1 + Math.random() / 2), retryAfterMs(error)), signal)
    }
  }
}
