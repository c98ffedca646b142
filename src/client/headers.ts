/** Reads a `Link` header (RFC 8288) into the first target of each relation. */
export function parseLinkHeader(header: string): Map<string, string> {
  const links = new Map<string, string>()
  let target: string | undefined
  let previous = ''
  let name = ''
  // A target, a quoted string, a separator or a word. The ends are optional, so nothing is read twice.
  for (const [token] of header.matchAll(/<[^>]*>?|"(?:[^"\\]|\\.)*"?|[,;=]|[^\s<",;=]+/g)) {
    if (token[0] === '<') target = token.slice(1, -1).trim()
    else if (token === ',') target = undefined
    else if (token === '=') name = previous.toLowerCase()
    else if (previous === '=' && name === 'rel' && target !== undefined) {
      for (const rel of token.toLowerCase().match(/[^\s"]+/g) ?? [])
        if (!links.has(rel)) links.set(rel, target)
    }
    previous = token
  }
  return links
}

export function toCount(value: unknown): number | undefined {
  const count = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value
  return Number.isSafeInteger(count) && (count as number) >= 0 ? (count as number) : undefined
}

export interface ContentRange {
  /** Empty for a bare range. */
  unit: string
  first: number | undefined
  total: number | undefined
}

/** The last position is not read: older servers get it wrong, and the items tell it anyway. */
export function parseContentRange(header: string | null): ContentRange | undefined {
  const match = /^(?:([^\s=]+)[ =])?(?:(\d+)-[^/]*|\*)\/(\d+|\*)$/.exec(header ?? '')
  return match ? { unit: match[1] ?? '', first: toCount(match[2]), total: toCount(match[3]) } : undefined
}
