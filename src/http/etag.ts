import type { Answer } from '../core/answer.ts'
import { isResponse } from '../core/read.ts'

/** Answers the request, as it came or as if it had no `Range`. */
type Respond = (ignoreRange?: boolean) => Promise<Answer | Response>

type Tagged = Answer & { headers: Headers }

// With the body, these hold the items, the position and the total.
const COVERED = ['content-type', 'content-range', 'x-total-count', 'link']

async function tag(answer: Answer | Response): Promise<Tagged | Response> {
  if (isResponse(answer)) return answer
  const headers = new Headers(answer.headers)
  if (answer.status < 300 && !headers.has('etag')) {
    const text = [...COVERED.map((name) => headers.get(name)), answer.body].join('\n')
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))
    headers.set('etag', `"${btoa(String.fromCharCode(...new Uint8Array(digest, 0, 18)))}"`)
  }
  return { ...answer, headers }
}

/** `If-Range` takes a strong tag or the exact date (RFC 9110, 13.1.5). */
const isCurrent = (validator: string, { headers }: Tagged | Response): boolean =>
  !validator.startsWith('W/') &&
  (validator === headers.get('etag') || validator === headers.get('last-modified'))

/** Tags a page, and applies `If-Range` and `If-None-Match` to it. */
export async function conditional(
  { method, headers }: Request,
  respond: Respond,
): Promise<Answer | Response> {
  let answer = await tag(await respond())
  if (isResponse(answer) || (method !== 'GET' && method !== 'HEAD')) return answer

  const validator = headers.has('range') && headers.get('if-range')
  if (validator && !isCurrent(validator, answer)) {
    // The client may hold the tag of the answer without a range, which is the one that the RFC means.
    const whole = await tag(await respond(true))
    if (!isCurrent(validator, whole)) answer = whole
  }
  if (isResponse(answer) || answer.status >= 300) return answer

  // The comparison is weak: proxies put `W/` before the tag of what they compress.
  const own = answer.headers.get('etag')?.replace(/^W\//, '')
  const held = headers.get('if-none-match')?.match(/"[^"]*"|[^\s,"]+/g)
  if (!held?.some((one) => one === own || one === '*')) return answer
  answer.headers.delete('content-type')
  return { ...answer, status: 304, body: null }
}
