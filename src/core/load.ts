import type { Ask } from './dialect.ts'
import type { RequestInput } from './input.ts'
import { allowedWait, polling } from './live.ts'
import type { Page, PageHandler } from './page.ts'
import { isResponse, type Read, readSuffix } from './read.ts'
import { type Settled, settle } from './settle.ts'

/** Gets a page from the handler, in as many calls as the request needs. */
export function load(
  handler: PageHandler<unknown, unknown[]>,
  rest: unknown[],
  page: Page,
  ask: Ask,
  input: RequestInput,
): Promise<Settled | Response> {
  const { request, settings } = input
  const { longPoll } = settings
  const wait = longPoll && page.limit > 0 ? allowedWait(ask, input, longPoll) : undefined
  const live = longPoll && wait !== undefined
  const read: Read = async (page, knownTotal) => {
    // A body can be read only once, so each of several calls gets a copy.
    const copy = (live || ask.suffix) && request.body && !request.bodyUsed ? request.clone() : request
    const result = await handler(copy, { ...page }, ...rest)
    return isResponse(result) ? result : settle(result, page, ask, knownTotal)
  }
  const fetchPage = (page: Page, readItems: Read): Promise<Settled | Response> =>
    ask.suffix ? readSuffix(read, readItems, page, ask, settings) : readItems(page)
  if (!live) return fetchPage(page, read)
  return fetchPage({ ...page, live, wantsTotal: false }, polling(read, wait, longPoll, request, rest)).then(
    (outcome) => {
      if (isResponse(outcome)) return outcome
      // Clients end the stream at the last position of a numeric total, so it shows only once it is final.
      if (outcome.live) return { ...outcome, total: undefined }
      return outcome.total === undefined && page.wantsTotal ? read(page) : outcome
    },
  )
}
