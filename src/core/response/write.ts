import { demand } from '../../contract/demand.ts'
import type { Dialect, Outcome, Reply } from '../../contract/dialect.ts'
import type { PaginationError } from '../../contract/error.ts'
import type { Links } from '../../contract/page.ts'
import { negotiate } from '../../http/accept.ts'
import { contentRange } from '../../http/content-range.ts'
import { mergeHeaders, unique } from '../../http/headers.ts'
import { formatLinkHeader } from '../../http/link.ts'
import { preference } from '../../http/prefer.ts'
import { PROBLEM_TYPE, problem } from '../../http/problem.ts'
import type { RequestInput } from '../request/input.ts'
import type { Settings } from '../settings.ts'
import { toCursors, toEnvelope } from './envelope.ts'
import { JSON_FORMAT } from './json-format.ts'

/** Names are in lower case. A record, because Node's adapter writes one out without making a `Headers`. */
type Fields = Record<string, string>

/** A response that can still be changed. */
export interface ResponseParts {
  status: number
  headers: Fields | Headers
  body: string | null
}

export const DEFAULT_CACHE_CONTROL = 'private, no-cache'

function commonHeaders(type: string, unit: string | undefined, settings: Settings): Fields {
  const headers: Fields = {
    'content-type': type,
    'accept-ranges': unit || (settings.unit ?? 'items'),
    'cache-control': DEFAULT_CACHE_CONTROL,
    'access-control-expose-headers': settings.expose,
  }
  if (settings.vary) headers.vary = settings.vary
  return headers
}

function override(headers: Fields, changes: Reply['headers']): void {
  for (const name in changes) {
    const value = changes[name]
    if (value === undefined) delete headers[name.toLowerCase()]
    else headers[name.toLowerCase()] = `${value}`
  }
}

function defaultBody(outcome: Outcome, links: Links, { envelope, firstPage }: Settings): unknown {
  if (!envelope) return outcome.items
  const fields = toEnvelope(outcome, links, firstPage)
  if (envelope === true) return fields
  // Inherited, so that a function which spreads the envelope into its body does not publish them.
  const body = envelope(Object.setPrototypeOf(fields, toCursors(outcome)))
  demand(body !== undefined && !(body instanceof Promise), "envelope's result", 'the body', body)
  return body
}

export function writePage(
  outcome: Outcome,
  links: Links,
  dialect: Dialect,
  input: RequestInput,
): ResponseParts {
  const { settings } = input
  const reply = settings.filters?.reply?.(outcome, input) ?? dialect.write?.(outcome, input, links)
  const offer =
    settings.formats && !reply?.type ? negotiate(input.header('accept'), settings.formats) : undefined
  const headers = commonHeaders(reply?.type ?? offer?.type ?? 'application/json', outcome.ask.unit, settings)
  const range = contentRange(outcome.ask.unit ?? settings.unit ?? 'items', outcome)
  const link = formatLinkHeader(links)
  if (range) headers['content-range'] = range
  if (outcome.total !== undefined) headers['x-total-count'] = `${outcome.total}`
  if (link) headers.link = link
  if (outcome.offset === undefined) headers.vary = settings.cursorVary
  override(headers, reply?.headers)
  // Without it, a cursor page with no next link could not be told from the end of the collection.
  if (outcome.live && preference(input.header('prefer'), 'wait') !== undefined) {
    headers['preference-applied'] = unique([headers['preference-applied'], 'wait'])
  }
  const body = (offer?.format ?? JSON_FORMAT).write(reply?.body ?? defaultBody(outcome, links, settings))
  return { status: reply?.status ?? 200, headers, body }
}

export function withHandlersHeaders(parts: ResponseParts, added: Headers | undefined): ResponseParts {
  return added ? { ...parts, headers: mergeHeaders(new Headers(parts.headers), added) } : parts
}

export function writeError(error: PaginationError, dialect: Dialect, input: RequestInput): ResponseParts {
  const reply = dialect.writeError?.(error, input)
  const headers = commonHeaders(reply?.type ?? PROBLEM_TYPE, undefined, input.settings)
  override(headers, error.headers)
  override(headers, reply?.headers)
  return {
    status: reply?.status ?? error.status,
    headers,
    body: JSON_FORMAT.write(reply?.body ?? problem(error)),
  }
}
