import { PageError } from './error.ts'
import { resolveLink } from './links.ts'

export type Fetch = (url: string, init: RequestInit) => Promise<Response>

// Any other header may be a key, so only these go to another origin.
const HARMLESS =
  /^(?:accept|accept-language|content-type|range|prefer|(?:max)?dataserviceversion|odata-(?:max)?version)$/
const MAX_REDIRECTS = 20

const originOf = (url: string): string => new URL(url).origin

/** The secure form of a host is the same server. */
export const isHome = (url: string, home: string): boolean =>
  [originOf(home), originOf(home).replace(/^http:/, 'https:')].includes(originOf(url))

const only = (headers: Headers, keep: (name: string) => boolean): Headers =>
  new Headers([...headers].filter(([name]) => keep(name)))

/**
 * A browser does not show where a redirect leads. So it is followed without the headers that the browser
 * would carry along, and asked again with them if it turns out to stay at home.
 */
async function sendBlind(
  fetch: Fetch,
  url: string,
  init: RequestInit & { headers: Headers },
): Promise<Response> {
  const headers = only(init.headers, (name) => HARMLESS.test(name) || name === 'authorization')
  const response = await fetch(url, { ...init, headers })
  const lacks = [...headers].length < [...init.headers].length
  return lacks && isHome(response.url, url) ? fetch(response.url, { ...init, redirect: 'error' }) : response
}

/** Fetches a URL. Cookies and private headers go only to `home`, whatever the links and redirects say. */
export async function send(
  fetch: Fetch,
  home: string,
  url: string,
  init: RequestInit & { headers: Headers },
  hops = 0,
): Promise<Response> {
  const headers = only(init.headers, (name) => HARMLESS.test(name))
  if (!isHome(url, home)) return fetch(url, { ...init, headers, credentials: 'omit' })
  const hasSecrets = [...headers].length < [...init.headers].length
  if (!hasSecrets || (init.redirect ?? 'follow') !== 'follow') return fetch(url, init)

  const response = await fetch(url, { ...init, redirect: 'manual' })
  if (response.type === 'opaqueredirect') return sendBlind(fetch, url, init)
  const location = [301, 302, 303, 307, 308].includes(response.status) && response.headers.get('location')
  if (!location) return response
  await response.body?.cancel()
  const target = resolveLink(location, url)
  if (!target || hops === MAX_REDIRECTS)
    throw new PageError('invalid_link', 'The redirects do not lead to a page.', response)
  // As `fetch` does.
  const getsInstead = response.status === 303 || (response.status < 303 && /^post$/i.test(init.method ?? ''))
  return send(fetch, home, target, getsInstead ? { ...init, method: 'GET', body: null } : init, hops + 1)
}
