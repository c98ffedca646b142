import type { Ask } from '../../contract/dialect.ts'
import { isResponse } from '../../contract/is-response.ts'
import type { Page, PageHandler } from '../../contract/page.ts'
import type { RequestInput } from '../request/input.ts'
import type { Settings } from '../settings.ts'
import { fetchSuffix } from './fetch-suffix.ts'
import { allowedWait, longPoll } from './long-poll.ts'
import { type Call, type HandlerOutcome, toOutcome } from './to-outcome.ts'

/** The user's handler, with the arguments that came after the request, such as a Worker's `env`. */
export interface Handler {
  handle: PageHandler<unknown, unknown[]>
  rest: unknown[]
}

/** Gets a page from the handler, in as many calls as the request needs. */
export function callHandler(
  { handle, rest }: Handler,
  page: Page,
  ask: Ask,
  input: RequestInput,
): Promise<HandlerOutcome | Response> {
  const { request, settings } = input
  const polling = settings.longPoll
  const wait = polling && page.limit > 0 ? allowedWait(ask, input, polling) : undefined
  const mayCallAgain = wait !== undefined || ask.suffix
  const call: Call = async (page, knownTotal) => {
    const result = await handle(mayCallAgain ? withOwnBody(request) : request, { ...page }, ...rest)
    return isResponse(result) ? result : toOutcome(result, page, ask, settings.pagesBy, knownTotal)
  }
  if (polling && wait !== undefined)
    return follow(call, longPoll(call, wait, polling, request, rest), page, ask, settings)
  return ask.suffix ? fetchSuffix(call, call, page, ask, settings) : call(page)
}

/** A body can be read only once, so each of several calls gets a copy. */
const withOwnBody = (request: Request): Request =>
  request.body && !request.bodyUsed ? request.clone() : request

/** Waits for the items of a live collection. */
async function follow(
  call: Call,
  callAndWait: Call,
  page: Page,
  ask: Ask,
  settings: Settings,
): Promise<HandlerOutcome | Response> {
  const live = { ...page, live: true, wantsTotal: false }
  const outcome = await (ask.suffix ? fetchSuffix(call, callAndWait, live, ask, settings) : callAndWait(live))
  if (isResponse(outcome)) return outcome
  // Clients end the stream at the last position of a numeric total, so it shows only once it is final.
  if (outcome.live) return { ...outcome, total: undefined }
  return outcome.total === undefined && page.wantsTotal ? call(page) : outcome
}
