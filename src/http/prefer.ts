/** A whole-number preference from `Prefer`. One that cannot be read is ignored (RFC 7240, 2). */
export function preference(header: string | undefined, name: string): number | undefined {
  for (const item of header?.split(',') ?? []) {
    const match = /^([\w.]+)\s*=\s*"?(\d{1,15})"?\s*(?:;|$)/.exec(item.trim())
    if (match?.[1]?.toLowerCase() === name) return Number(match[2])
  }
  return undefined
}
