/** Whether an `If-None-Match` list holds a tag. The comparison is weak: proxies put `W/` before what they compress. */
export function listsTag(header: string | null, tag: string | null): boolean {
  const own = tag?.replace(/^W\//, '')
  return header?.match(/"[^"]*"|[^\s,"]+/g)?.some((held) => held === own || held === '*') ?? false
}

/** `If-Range` takes a strong tag or the exact date (RFC 9110, 13.1.5). */
export function isCurrent(ifRange: string, headers: Headers): boolean {
  if (ifRange.startsWith('W/')) return false
  return ifRange === headers.get('etag') || ifRange === headers.get('last-modified')
}
