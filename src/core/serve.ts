// A request, from start to end. Each step is in the folder `request`, `handler` or `response`.

import { demand } from '../contract/demand.ts'
import type { Dialect } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import { isResponse } from '../contract/is-response.ts'
import type { Handler } from './handler/call-handler.ts'
import { callHandler } from './handler/call-handler.ts'
import { checkBody } from './request/check-body.ts'
import type { Choice } from './request/choose-dialect.ts'
import { chooseDialect, isPlaced } from './request/choose-dialect.ts'
import { RequestInput } from './request/input.ts'
import { toPage } from './request/to-page.ts'
import { buildLinks } from './response/build-links.ts'
import { conditional, hasValidators } from './response/conditional.ts'
import type { ResponseParts } from './response/write.ts'
import { withHandlersHeaders, writeError, writePage } from './response/write.ts'
import type { Settings } from './settings.ts'

export function serve(request: Request, handler: Handler, settings: Settings): Promise<Response> {
  const { cors } = settings
  if (!cors || !isRequest(request)) return respond(request, handler, settings)
  return cors(request, () => respond(request, handler, settings))
}

async function respond(request: Request, handler: Handler, settings: Settings): Promise<Response> {
  demand(isRequest(request), 'request', 'a Fetch API Request, such as context.request', request)
  const input = new RequestInput(request, settings)
  const choice = chooseDialect(input)
  const answer = await answerWithPage(choice, input, handler)
  if (isResponse(answer) || !hasValidators(answer, settings)) return toResponse(answer, request)

  const withoutRange = (): Promise<ResponseParts | Response> => {
    const whole = input.withoutRange()
    return answerWithPage(chooseDialect(whole), whole, handler)
  }
  return toResponse(await conditional(answer, choice.dialect, input, withoutRange), request)
}

async function answerWithPage(
  choice: Choice,
  input: RequestInput,
  handler: Handler,
): Promise<ResponseParts | Response> {
  const { dialect, ask } = choice
  let added: Headers | undefined
  try {
    const page = toPage(choice, input)
    const outcome = await callHandler(handler, page, ask, input)
    if (isResponse(outcome)) return outcome
    added = outcome.headers
    if (input.request.method === 'POST' && !isPlaced(choice) && !input.settings.longPoll)
      await checkBody(input.request)
    const links = buildLinks(outcome, page, dialect, input)
    return withHandlersHeaders(writePage(outcome, links, dialect, input), added)
  } catch (error) {
    return answerWithError(error, dialect, input, added)
  }
}

/** Only a client's mistake is answered. A dialect can find one after the handler has given its headers. */
function answerWithError(
  error: unknown,
  dialect: Dialect,
  input: RequestInput,
  added: Headers | undefined,
): ResponseParts {
  if (!(error instanceof PaginationError)) throw error
  added?.delete('content-type')
  return withHandlersHeaders(writeError(error, dialect, input), added)
}

const isRequest = (request: Request | undefined): boolean => !!request?.headers?.get

function toResponse(answer: ResponseParts | Response, { method }: Request): Response {
  return isResponse(answer) ? answer : new Response(method === 'HEAD' ? null : answer.body, answer)
}
