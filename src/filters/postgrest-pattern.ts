import type { Clause, Operator } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'

function operatorOf(openStart: boolean, openEnd: boolean): Operator {
  if (openStart) return openEnd ? 'contains' : 'endsWith'
  return openEnd ? 'startsWith' : 'eqIgnoreCase'
}

/** The pattern of `like` or `ilike`. `%` or `*` can stand at either end, and `_` is any one character. */
export function readPattern(field: string, pattern: string, matchCase: boolean): Clause {
  // PostgREST turns every `*` into `%`, even after a backslash.
  const all: string[] = pattern.replaceAll('*', '%').match(/\\?./gsu) ?? []
  const start = all.findIndex((character) => character !== '%')
  const characters = all.slice(start, all.findLastIndex((character) => character !== '%') + 1)
  if (characters.includes('\\')) throw invalidFilter(`A pattern must not end with \\, got ${show(pattern)}.`)
  if (characters.includes('%')) {
    throw invalidFilter(
      `A pattern can have % or * only at its ends, got ${show(pattern)}. To find a % sign, put \\ before it.`,
    )
  }
  const values = [characters.map((character) => character.replace(/^\\/, '')).join('')]
  const wildcards = characters.flatMap((character, at) => (character === '_' ? at : []))
  const op = operatorOf(all[0] === '%', all.at(-1) === '%')
  if (op === 'eqIgnoreCase' && matchCase && wildcards.length === 0) return [{ field, op: 'eq', values }]
  return [{ field, op, values, ...(matchCase && { matchCase }), ...(wildcards.length > 0 && { wildcards }) }]
}
