import type { Links } from '../contract/page.ts'

const MAX_HEADER_LENGTH = 2000

// Common parsers split at `,` and `;` wherever they stand, and some expand `{}` as a template.
const UNSAFE = /[^\w!#$%&'()*+./:=?@[\]^`|~-]+/g

export const escapeUrl = (url: string): string => url.replace(UNSAFE, encodeURIComponent)

/** Proxies refuse long headers, so the least needed links go first. `next` always stays. */
export function formatLinkHeader(links: Links): string {
  const entry = (rel: keyof Links): string => (links[rel] ? `<${links[rel]}>; rel="${rel}", ` : '')
  const first = entry('first')
  const prev = entry('prev')
  const next = entry('next')
  const choices = [first + prev + next + entry('last'), first + prev + next, prev + next]
  return (choices.find((header) => header.length <= MAX_HEADER_LENGTH) ?? next).slice(0, -2)
}
