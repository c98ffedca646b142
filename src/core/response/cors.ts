import { demand, demandInteger, demandNoOthers } from '../../contract/demand.ts'
import { mergeHeaders, unique } from '../../http/headers.ts'
import type { CorsOptions } from '../options.ts'

/** Answers a preflight itself. For any other request it adds the CORS headers to what `respond` gives. */
export type Cors = (request: Request, respond: () => Promise<Response>) => Promise<Response>

const MAX_ECHO = 2000

/** `requestHeaders` are allowed in every preflight, besides those that it asks for. */
export function createCors(options: CorsOptions, requestHeaders: string): Cors {
  demand(typeof options === 'object', 'cors', '{ origin }', options)
  const { origin, credentials = false, maxAge = 600, ...others } = options
  demandNoOthers('cors', others)
  demandInteger('maxAge', maxAge, 0)
  const origins = typeof origin === 'function' ? [] : [origin].flat()
  // As browsers send it. With a path, a capital or a pattern, it would never match.
  for (const one of origins) {
    demand(/^(\*|[a-z-]+:\/\/[^/A-Z*\s]+)$/.test(one), 'origin', '"*" or like https://example.com', one)
  }
  const any = origins.includes('*')
  demand(
    credentials === false || (credentials === true && !any),
    'credentials',
    'a boolean, and false with "*"',
    credentials,
  )

  return async ({ method, headers: asked }, respond) => {
    const from = asked.get('origin') ?? ''
    const wanted = method === 'OPTIONS' && asked.get('access-control-request-method')
    const allowed =
      any || (from && (typeof origin === 'function' ? origin(from) === true : origins.includes(from)))
    const response = wanted ? new Response(null, { status: 204 }) : await respond()
    // A WebSocket upgrade cannot be copied, and a handler that answers CORS itself has the last word.
    if (response.status < 200 || response.headers.has('access-control-allow-origin')) return response

    const added = new Headers(any ? {} : { vary: 'Origin' })
    if (allowed) {
      added.set('access-control-allow-origin', any ? '*' : from)
      if (credentials) added.set('access-control-allow-credentials', 'true')
      if (wanted) {
        const names = asked.get('access-control-request-headers')?.slice(0, MAX_ECHO)
        added.set('access-control-allow-methods', wanted.slice(0, MAX_ECHO))
        added.set('access-control-allow-headers', unique([requestHeaders, names]))
        added.set('access-control-max-age', `${maxAge}`)
      }
    }
    // The headers of a fetched response cannot be changed.
    const copy = new Response(response.body, response)
    mergeHeaders(copy.headers, added)
    return copy
  }
}
