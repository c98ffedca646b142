import type { Format } from '../contract/format.ts'

function wildcardFor(type: string, names: readonly (string | undefined)[]): number {
  const group = names.indexOf(type.replace(/\/.*/, '/*'))
  return group >= 0 ? group : names.indexOf('*/*')
}

/**
 * Picks the format that `Accept` rates highest; of equals, the one that it names first. It is
 * undefined when that is the first, the default, or when nothing fits: there is never a 406.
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
      const index = exact >= 0 ? exact : wildcardFor(type, names)
      const quality = index < 0 ? 0 : Number(/;\s*q\s*=([^;]*)/.exec(ranges[index] as string)?.[1] ?? 1)
      // Qualities have three decimals, so the bonus for an early mention only breaks ties.
      const score = quality + (exact < 0 ? 0 : 0.0001 / (exact + 1))
      if (quality > 0 && score > (best?.score ?? 0)) best = { format, type: `${type}; charset=utf-8`, score }
    }
  }
  return best?.format === formats[0] ? undefined : best
}
