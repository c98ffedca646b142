import type { Links } from '../contract/page.ts'

const MAX_HEADER_LENGTH = 2000

// Common parsers split at `,` and `;` wherever they stand, and some expand `{}` as a template.
const UNSAFE = /[^\w!#$%&'()*+./:=?@[\]^`|~-]+/g

export const escapeUrl = (url: string): string =>
  url.search(UNSAFE) < 0 ? url : url.replace(UNSAFE, encodeURIComponent)

const entry = (url: string | undefined, end: string): string => (url ? `<${url}${end}` : '')

/** Proxies refuse long headers, so the least needed links go first. `next` always stays. */
export function formatLinkHeader(links: Links): string {
  const first = entry(links.first, '>; rel="first", ')
  const prev = entry(links.prev, '>; rel="prev", ')
  const next = entry(links.next, '>; rel="next", ')
  let header = first + prev + next + entry(links.last, '>; rel="last", ')
  if (header.length > MAX_HEADER_LENGTH) header = first + prev + next
  if (header.length > MAX_HEADER_LENGTH) header = prev + next
  if (header.length > MAX_HEADER_LENGTH) header = next
  return header.slice(0, -2)
}
