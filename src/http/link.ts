import type { Links } from '../contract/page.ts'

const MAX_HEADER_LENGTH = 2000

// Common parsers split at `,` and `;` wherever they stand, and some expand `{}` as a template.
const UNSAFE = /[^\w!#$%&'()*+./:=?@[\]^`|~-]+/g

export const escapeUrl = (url: string): string => url.replace(UNSAFE, encodeURIComponent)

const entry = (url: string | undefined, rel: keyof Links): string => (url ? `<${url}>; rel="${rel}", ` : '')

/** Proxies refuse long headers, so the least needed links go first. `next` always stays. */
export function formatLinkHeader({ first, prev, next, last }: Links): string {
  const needed = entry(next, 'next')
  const near = entry(prev, 'prev') + needed
  const most = entry(first, 'first') + near
  const choices = [most + entry(last, 'last'), most, near]
  return (choices.find((header) => header.length <= MAX_HEADER_LENGTH) ?? needed).slice(0, -2)
}
