import { conditional } from '../http/etag.ts'
import { mergeHeaders } from '../http/headers.ts'
import { type Answer, errorAnswer, pageAnswer } from './answer.ts'
import { readRequest } from './ask.ts'
import { PaginationError } from './error.ts'
import { RequestInput } from './input.ts'
import { applyLimits, checkUrl } from './limits.ts'
import { buildLinks } from './links.ts'
import { load } from './load.ts'
import type { Settings } from './options.ts'
import type { PageHandler } from './page.ts'
import { isResponse } from './read.ts'

/** The whole flow: a dialect reads, limits apply, the handler runs, its result settles, the dialect writes. */
async function flow(
  input: RequestInput,
  handler: PageHandler<unknown, unknown[]>,
  rest: unknown[],
): Promise<Answer | Response> {
  let answer: Answer
  let added: Headers | undefined
  try {
    checkUrl(input)
    const reading = readRequest(input)
    const page = applyLimits(reading, input)
    const outcome = await load(handler, rest, page, reading.ask, input)
    if (isResponse(outcome)) return outcome
    added = outcome.headers
    answer = pageAnswer(outcome, buildLinks(outcome, page, input), input)
  } catch (error) {
    if (!(error instanceof PaginationError)) throw error
    added?.delete('content-type')
    answer = errorAnswer(error, input)
  }
  if (added) answer.headers = mergeHeaders(new Headers(answer.headers), added)
  return answer
}

export async function serve(
  request: Request,
  handler: PageHandler<unknown, unknown[]>,
  rest: unknown[],
  settings: Settings,
): Promise<Response> {
  const respond = (ignoreRange?: boolean): Promise<Answer | Response> =>
    flow(new RequestInput(request, settings, ignoreRange), handler, rest)
  const answer = await (settings.etag ? conditional(request, respond) : respond())
  return isResponse(answer)
    ? answer
    : new Response(request.method === 'HEAD' ? null : answer.body, {
        status: answer.status,
        headers: answer.headers,
      })
}
