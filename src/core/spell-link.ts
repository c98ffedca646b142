import type { Dialect, Outcome, Target } from '../contract/dialect.ts'
import type { RequestInput } from './request/input.ts'

/** A link's paging parameters. The client's own dialect spells them if it can, or else the first one that can. */
export function spellLink(
  target: Target,
  outcome: Outcome,
  own: Dialect,
  input: RequestInput,
): string | null | undefined {
  const query = own.link?.(target, outcome, input)
  if (query !== undefined) return query
  for (const dialect of input.settings.dialects) {
    const other = dialect.link?.(target, outcome, input)
    if (other !== undefined) return other
  }
  return undefined
}
