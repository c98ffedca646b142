/** A way to write a body. */
export interface Format {
  /** The media types that it answers, in lower case. */
  readonly types: readonly string[]
  write(body: unknown): string
}

export const JSON_FORMAT: Format = {
  types: ['application/json'],
  write(body: unknown): string {
    try {
      return JSON.stringify(body)
    } catch {
      // A replacer slows every value down, so it is used only once a bigint has been met.
      return JSON.stringify(body, (_key, value) => (typeof value === 'bigint' ? `${value}` : value))
    }
  },
}

/**
 * Picks the format that `Accept` rates highest; of equals, the one that it names first. It is
 * undefined when that is plain JSON, or when nothing fits: there is never a 406.
 */
export function negotiate(
  accept: string | undefined,
  formats: readonly Format[],
): { format: Format; type: string } | undefined {
  const ranges = (accept ?? '').toLowerCase().split(',')
  const names = ranges.map((range) => range.split(';', 1)[0]?.trim())
  let best: { format: Format; type: string; score: number } | undefined
  for (const format of formats) {
    for (const type of format.types) {
      // The most specific range decides a type's quality (RFC 9110, 12.5.1).
      const exact = names.indexOf(type)
      const group = names.indexOf(type.replace(/\/.*/, '/*'))
      const index = exact >= 0 ? exact : group >= 0 ? group : names.indexOf('*/*')
      const quality = index < 0 ? 0 : Number(/;\s*q\s*=([^;]*)/.exec(ranges[index] as string)?.[1] ?? 1)
      // Qualities have three decimals, so the bonus for an early mention only breaks ties.
      const score = quality + (exact < 0 ? 0 : 0.0001 / (exact + 1))
      if (quality > 0 && score > (best?.score ?? 0)) best = { format, type: `${type}; charset=utf-8`, score }
    }
  }
  return best?.format === JSON_FORMAT ? undefined : best
}
