import type { Ask } from '../../contract/dialect.ts'
import { isResponse } from '../../contract/is-response.ts'
import type { Page, PageHandler } from '../../contract/page.ts'
import type { RequestInput } from '../request/input.ts'
import { fetchSuffix } from './fetch-suffix.ts'
import { allowedWait, longPoll } from './long-poll.ts'
import { type Call, type HandlerOutcome, toOutcome } from './to-outcome.ts'

/** Gets a page from the handler, in as many calls as the request needs. */
export function callHandler(
  handler: PageHandler<unknown, unknown[]>,
  rest: unknown[],
  page: Page,
  ask: Ask,
  input: RequestInput,
): Promise<HandlerOutcome | Response> {
  const { request, settings } = input
  const polling = settings.longPoll
  const wait = polling && page.limit > 0 ? allowedWait(ask, input, polling) : undefined
  const live = polling && wait !== undefined
  const call: Call = async (page, knownTotal) => {
    // A body can be read only once, so each of several calls gets a copy.
    const copy = (live || ask.suffix) && request.body && !request.bodyUsed ? request.clone() : request
    const result = await handler(copy, { ...page }, ...rest)
    return isResponse(result) ? result : toOutcome(result, page, ask, settings.pagesBy, knownTotal)
  }
  const fetchPage = (page: Page, callForItems: Call): Promise<HandlerOutcome | Response> =>
    ask.suffix ? fetchSuffix(call, callForItems, page, ask, settings) : callForItems(page)
  if (!live) return fetchPage(page, call)
  return fetchPage({ ...page, live, wantsTotal: false }, longPoll(call, wait, polling, request, rest)).then(
    (outcome) => {
      if (isResponse(outcome)) return outcome
      // Clients end the stream at the last position of a numeric total, so it shows only once it is final.
      if (outcome.live) return { ...outcome, total: undefined }
      return outcome.total === undefined && page.wantsTotal ? call(page) : outcome
    },
  )
}
