/**
 * Whether a list holds a tag. `If-Match` compares strongly. `If-None-Match` does not, since proxies put
 * `W/` before what they compress.
 */
export function listsTag(header: string | null, tag: string | null, strong = false): boolean {
  const own = strong ? tag : tag?.replace(/^W\//, '')
  const listed = header?.match(/(W\/)?"[^"]*"|[^\s,"]+/g) ?? []
  return listed.some(
    (held) => held === '*' || (held.startsWith('W/') ? !strong && held.slice(2) === own : held === own),
  )
}

/** `If-Range` takes a strong tag or the exact date (RFC 9110, 13.1.5). */
export function isCurrent(ifRange: string, headers: Headers): boolean {
  if (ifRange.startsWith('W/')) return false
  return ifRange === headers.get('etag') || ifRange === headers.get('last-modified')
}
