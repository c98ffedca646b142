import type { Links } from '../contract/page.ts'
import { type Fields, valuesAt } from './body.ts'
import { PageError } from './error.ts'
import { parseLinkHeader } from './headers.ts'

/** Behind a proxy that ends TLS, a server often writes `http:` links to itself. */
export function resolveLink(link: string | URL, base: string): string | undefined {
  if (!URL.canParse(link, base)) return undefined
  const url = new URL(link, base)
  const from = new URL(base)
  if (from.protocol === 'https:' && url.protocol === 'http:' && url.hostname === from.hostname) {
    return from.origin + url.pathname + url.search
  }
  return /^https?:$/.test(url.protocol) ? url.href : undefined
}

/** A field that is named as a link may hold any URL. One called just `next` may hold a token instead. */
function linkIn(fields: Fields, rel: string): unknown {
  const name = `(?:hydra|odata)?${rel === 'prev' ? 'prev(?:ious)?' : rel}(?:page|records)?`
  const named = valuesAt(fields, `links\\.${name}|d\\.next|${name}\\.?(?:url|uri|href)|odata${name}link`)
  // A token in base64 can start with a slash too, so a path counts only with a query or a second slash.
  const isUrl = (value: unknown): boolean =>
    /^(?:https?:\/\/|[^?\s]*\?\S*=|\/[\w.-]+\/[\w./-]+$)/i.test(`${value}`)
  const likely = valuesAt(fields, `${name}\\.?(?:link)?`).filter(isUrl)
  return [...named, ...likely].find((link) => link && typeof link === 'string')
}

export function linksOf(fields: Fields, response: Response, base: string): Links {
  const header = parseLinkHeader(response.headers.get('link') ?? '', base)
  const links: Links = {}
  for (const rel of ['first', 'prev', 'next', 'last'] as const) {
    const link =
      header.get(rel) ?? (rel === 'prev' ? header.get('previous') : undefined) ?? linkIn(fields, rel)
    if (!link) continue
    const url = resolveLink(link as string, base)
    if (!url) throw new PageError('invalid_link', `The ${rel} link is not an http(s) URL.`, response)
    links[rel] = url
  }
  return links
}
