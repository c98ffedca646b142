interface Link {
  target: string
  /** By name in lower case. Only the first of each name counts. */
  params: Map<string, string>
}

function parseLinks(header: string): Link[] {
  const links: Link[] = []
  let link: Link | undefined
  let previous = ''
  let name = ''
  // A target, a quoted string, a separator or a word. The ends are optional, so nothing is read twice.
  for (const [token] of header.matchAll(/<[^>]*>?|"(?:[^"\\]|\\.)*"?|[,;=]|[^\s<",;=]+/g)) {
    if (token[0] === '<') {
      link = { target: token.slice(1, -1).trim(), params: new Map() }
      links.push(link)
    } else if (token === ',') link = undefined
    else if (token === '=') name = previous.toLowerCase()
    else if (previous === '=' && !link?.params.has(name)) link?.params.set(name, token.replace(/^"|"$/g, ''))
    previous = token
  }
  return links
}

/** Reads a `Link` header (RFC 8288) into the first target of each relation. `url` is where the header came from. */
export function parseLinkHeader(header: string, url = 'http://localhost'): Map<string, string> {
  const targets = new Map<string, string>()
  for (const { target, params } of parseLinks(header)) {
    // An anchor makes it a link from another resource (3.2).
    const anchor = params.get('anchor')
    if (anchor && !(URL.canParse(anchor, url) && new URL(anchor, url).href === new URL('', url).href))
      continue
    for (const rel of params.get('rel')?.toLowerCase().match(/\S+/g) ?? [])
      if (!targets.has(rel)) targets.set(rel, target)
  }
  return targets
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
