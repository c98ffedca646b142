import type { Links } from '../core/page.ts'

const MAX_HEADER_LENGTH = 2000

// Common parsers split at `,` and `;` wherever they stand, and some expand `{}` as a template.
const UNSAFE = /[^!-~]|[,;{}<>"\\]/u
const EVERY_UNSAFE = /* @__PURE__ */ new RegExp(UNSAFE, 'gu')

export function escapeUrl(url: string): string {
  return UNSAFE.test(url) ? url.replace(EVERY_UNSAFE, encodeURIComponent) : url
}

/** Proxies refuse long headers, so the least needed links go first. `next` always stays. */
export function formatLinkHeader(links: Links): string {
  const entry = (rel: keyof Links): string => (links[rel] ? `, <${links[rel]}>; rel="${rel}"` : '')
  const first = entry('first')
  const prev = entry('prev')
  const next = entry('next')
  let header = first + prev + next + entry('last')
  if (header.length > MAX_HEADER_LENGTH) header = first + prev + next
  if (header.length > MAX_HEADER_LENGTH) header = prev + next
  if (header.length > MAX_HEADER_LENGTH) header = next
  return header.slice(2)
}
