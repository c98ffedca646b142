import { mergeHeaders } from '../http/headers.ts'
import { type Answer, errorAnswer, pageAnswer } from './answer.ts'
import { readRequest } from './ask.ts'
import { PaginationError } from './error.ts'
import { RequestInput } from './input.ts'
import { applyLimits, checkUrl } from './limits.ts'
import { buildLinks } from './links.ts'
import type { Settings } from './options.ts'
import type { PageHandler } from './page.ts'
import { isResponse, type Read, readSuffix } from './read.ts'
import { settle } from './settle.ts'

/** The whole flow: a dialect reads, limits apply, the handler runs, its result settles, the dialect writes. */
export async function serve<Rest extends unknown[]>(
  request: Request,
  handler: PageHandler<unknown, Rest>,
  rest: Rest,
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
    const repeats = ask.suffix
    const read: Read = async (page, knownTotal) => {
      // A body can be read only once, so each of several calls gets a copy.
      const copy = repeats && request.body && !request.bodyUsed ? request.clone() : request
      const result = await handler(copy, { ...page }, ...rest)
      return isResponse(result) ? result : settle(result, page, ask, knownTotal)
    }
    const outcome = await (ask.suffix ? readSuffix(read, read, page, ask, settings) : read(page))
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
