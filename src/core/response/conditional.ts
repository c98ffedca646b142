import type { Dialect } from '../../contract/dialect.ts'
import { PaginationError } from '../../contract/error.ts'
import { isResponse } from '../../contract/is-response.ts'
import { isCurrent, listsTag } from '../../http/entity-tag.ts'
import type { RequestInput } from '../request/input.ts'
import type { Settings } from '../settings.ts'
import { type ResponseParts, writeError } from './write.ts'

type Tagged = ResponseParts & { headers: Headers }

// With the body, these hold the items, the position and the total.
const COVERED = ['content-type', 'content-range', 'x-total-count', 'link']

/** Besides our own tags, only a handler's headers can hold validators, and those make a `Headers` of the record. */
export const hasValidators = ({ headers }: ResponseParts, { etag }: Settings): boolean =>
  etag || headers instanceof Headers

async function tag(parts: ResponseParts | Response, etag: boolean): Promise<Tagged | Response> {
  if (isResponse(parts)) return parts
  const headers = new Headers(parts.headers)
  if (etag && parts.status < 300 && !headers.has('etag')) {
    const text = [...COVERED.map((name) => headers.get(name)), parts.body].join('\n')
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))
    headers.set('etag', `"${btoa(String.fromCharCode(...new Uint8Array(digest, 0, 18)))}"`)
  }
  return { ...parts, headers }
}

/**
 * Applies the preconditions to a page, in the order of RFC 9110, 13.2.2. With `etag` it tags the page
 * first. Without, only the handler's own validators count, and 304 is left to whatever is in front.
 */
export async function conditional(
  first: ResponseParts,
  dialect: Dialect,
  input: RequestInput,
  withoutRange: () => Promise<ResponseParts | Response>,
): Promise<ResponseParts | Response> {
  const { method, headers } = input.request
  const { etag } = input.settings
  let parts = await tag(first, etag)
  if (method !== 'GET' && method !== 'HEAD') return parts
  const own = parts.headers.get('etag')

  const ifMatch = own && parts.status < 300 && headers.get('if-match')
  const ifRange =
    (etag || own || parts.headers.has('last-modified')) && headers.has('range') && headers.get('if-range')
  const differs = ifMatch && !listsTag(ifMatch, own, true)
  const isStale = ifRange && !isCurrent(ifRange, parts.headers)
  if (differs || isStale) {
    // The client may hold the tag of the answer without a range, which is the one that the RFC means.
    const whole = headers.has('range') ? await tag(await withoutRange(), etag) : parts
    if (differs && !listsTag(ifMatch, whole.headers.get('etag'), true)) {
      const error = new PaginationError('precondition_failed', 'If-Match must be the current ETag.', {
        status: 412,
      })
      return writeError(error, dialect, input)
    }
    if (isStale && !isCurrent(ifRange, whole.headers)) parts = whole
  }
  if (!etag || isResponse(parts) || parts.status >= 300) return parts

  if (!listsTag(headers.get('if-none-match'), parts.headers.get('etag'))) return parts
  parts.headers.delete('content-type')
  return { ...parts, status: 304, body: null }
}
