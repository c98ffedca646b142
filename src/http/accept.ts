import type { Format } from '../contract/format.ts'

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
  let best: { format: Format; type: string } | undefined
  let bestScore = 0
  for (const format of formats) {
    for (const type of format.types) {
      // The most specific range decides a type's quality (RFC 9110, 12.5.1).
      const name = [type, type.replace(/\/.*/, '/*'), '*/*'].find((name) => names.includes(name))
      if (!name) continue
      const index = names.indexOf(name)
      const quality = Number(/;\s*q\s*=([^;]*)/.exec(ranges[index] as string)?.[1] ?? 1)
      // Qualities have three decimals, so the bonus for an early mention only breaks ties.
      const score = quality + (name === type ? 0.0001 / (index + 1) : 0)
      if (quality > 0 && score > bestScore) {
        bestScore = score
        best = format === formats[0] ? undefined : { format, type: `${type}; charset=utf-8` }
      }
    }
  }
  return best
}
