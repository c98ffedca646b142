const opaque = (tag: string | null): string | undefined => tag?.replace(/^W\//, '')

/**
 * Whether a list holds a tag. `If-Match` compares strongly. `If-None-Match` does not, since proxies put
 * `W/` before what they compress.
 */
export function listsTag(header: string | null, tag: string | null, strong?: boolean): boolean {
  const own = opaque(tag)
  const listed = header?.match(/(W\/)?"[^"]*"|[^\s,"]+/g) ?? []
  return listed.some((held) => held === '*' || (strong ? held === tag && held === own : opaque(held) === own))
}

/** `If-Range` takes a strong tag or the exact date (RFC 9110, 13.1.5). */
export function isCurrent(ifRange: string, headers: Headers): boolean {
  return (
    opaque(ifRange) === ifRange &&
    (ifRange === headers.get('etag') || ifRange === headers.get('last-modified'))
  )
}
