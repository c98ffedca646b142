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
export async function serve(
  request: Request,
  handler: PageHandler<unknown, unknown[]>,
  rest: unknown[],
  settings: Settings,
): Promise<Response> {
  const input = new RequestInput(request, settings)
  let answer: Answer
  let added: Headers | undefined
  try {
    checkUrl(request)
    const reading = readRequest(input)
    const { ask } = reading
    const page = applyLimits(reading, input)
    const outcome = await load(handler, rest, page, ask, input)
    if (isResponse(outcome)) return outcome
    added = outcome.headers
    answer = pageAnswer(outcome, buildLinks(outcome, page, input), input)
  } catch (error) {
    if (!(error instanceof PaginationError)) throw error
    added?.delete('content-type')
    answer = errorAnswer(error, input)
  }
  const headers = added ? mergeHeaders(new Headers(answer.headers), added) : answer.headers
  return new Response(request.method === 'HEAD' ? null : answer.body, { status: answer.status, headers })
}
