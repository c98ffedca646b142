import { demand } from '../contract/demand.ts'
import { PaginationError } from '../contract/error.ts'
import { isResponse } from '../contract/is-response.ts'
import type { PageHandler } from '../contract/page.ts'
import { mergeHeaders } from '../http/headers.ts'
import { callHandler } from './handler/call-handler.ts'
import { chooseDialect } from './request/choose-dialect.ts'
import { RequestInput } from './request/input.ts'
import { toPage } from './request/to-page.ts'
import { buildLinks } from './response/build-links.ts'
import { conditional } from './response/conditional.ts'
import { type ResponseParts, writeError, writePage } from './response/write.ts'
import type { Settings } from './settings.ts'

/** The whole flow, from request to handler to response. Each step is a file in the folder of that name. */
async function flow(
  input: RequestInput,
  handler: PageHandler<unknown, unknown[]>,
  rest: unknown[],
): Promise<ResponseParts | Response> {
  const choice = chooseDialect(input)
  const { dialect } = choice
  let parts: ResponseParts
  let added: Headers | undefined
  try {
    if ('error' in choice) throw choice.error
    const page = toPage(choice, input)

    const outcome = await callHandler(handler, rest, page, choice.ask, input)
    if (isResponse(outcome)) return outcome
    added = outcome.headers

    parts = writePage(outcome, buildLinks(outcome, page, dialect, input), dialect, input)
  } catch (error) {
    if (!(error instanceof PaginationError)) throw error
    added?.delete('content-type')
    parts = writeError(error, dialect, input)
  }
  if (added) parts.headers = mergeHeaders(new Headers(parts.headers), added)
  return parts
}

export const isRequest = (request: Request | undefined): boolean => !!request?.headers?.get

export async function serve(
  request: Request,
  handler: PageHandler<unknown, unknown[]>,
  rest: unknown[],
  settings: Settings,
): Promise<Response> {
  demand(isRequest(request), 'request', 'a Fetch API Request, such as context.request', request)
  const input = new RequestInput(request, settings)
  let parts = await flow(input, handler, rest)
  // Only a handler's own headers can hold validators, and they make a `Headers` of the record.
  if (!isResponse(parts) && (settings.etag || parts.headers instanceof Headers)) {
    parts = await conditional(parts, input, () =>
      flow(new RequestInput(request, settings, true), handler, rest),
    )
  }
  return isResponse(parts) ? parts : new Response(request.method === 'HEAD' ? null : parts.body, parts)
}
