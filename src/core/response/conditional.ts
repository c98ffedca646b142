import { isResponse } from '../../contract/is-response.ts'
import { isCurrent, listsTag } from '../../http/entity-tag.ts'
import type { ResponseParts } from './write.ts'

/** Answers the request, as it came or as if it had no `Range`. */
type Respond = (ignoreRange?: boolean) => Promise<ResponseParts | Response>

type Tagged = ResponseParts & { headers: Headers }

// With the body, these hold the items, the position and the total.
const COVERED = ['content-type', 'content-range', 'x-total-count', 'link']

async function tag(parts: ResponseParts | Response): Promise<Tagged | Response> {
  if (isResponse(parts)) return parts
  const headers = new Headers(parts.headers)
  if (parts.status < 300 && !headers.has('etag')) {
    const text = [...COVERED.map((name) => headers.get(name)), parts.body].join('\n')
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))
    headers.set('etag', `"${btoa(String.fromCharCode(...new Uint8Array(digest, 0, 18)))}"`)
  }
  return { ...parts, headers }
}

/** Tags a page, and applies `If-Range` and `If-None-Match` to it. */
export async function conditional(
  { method, headers }: Request,
  respond: Respond,
): Promise<ResponseParts | Response> {
  let parts = await tag(await respond())
  if (isResponse(parts) || (method !== 'GET' && method !== 'HEAD')) return parts

  const validator = headers.has('range') && headers.get('if-range')
  if (validator && !isCurrent(validator, parts.headers)) {
    // The client may hold the tag of the answer without a range, which is the one that the RFC means.
    const whole = await tag(await respond(true))
    if (!isCurrent(validator, whole.headers)) parts = whole
  }
  if (isResponse(parts) || parts.status >= 300) return parts

  if (!listsTag(headers.get('if-none-match'), parts.headers.get('etag'))) return parts
  parts.headers.delete('content-type')
  return { ...parts, status: 304, body: null }
}
