const MAX_LENGTH = 1024

/** A whole-number preference from `Prefer`. One that cannot be read is ignored (RFC 7240, 2). */
export function preference(header: string | undefined, name: string): number | undefined {
  if (!header || header.length > MAX_LENGTH) return undefined
  // A comma inside quotes separates nothing.
  for (const item of header.match(/(?:"(?:\\.|[^"\\])*"?|[^",]+)+/g) ?? []) {
    const match = /^([\w.]+)\s*=\s*"?(\d{1,15})"?\s*(?:;|$)/.exec(item.trim())
    if (match?.[1]?.toLowerCase() === name) return Number(match[2])
  }
  return undefined
}

export const prefersCount = (header = ''): boolean =>
  /(^|,)\s*count\s*=\s*"?exact\b/i.test(header.slice(0, MAX_LENGTH))
