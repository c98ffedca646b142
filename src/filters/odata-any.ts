import type { Clause } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'

/**
 * The body of an OData `any`, as conditions on its list. Each condition looks at the entries by itself, so the body
 * cannot ask two things of one entry. Nor can it be negative, because `ne` on a list is about all of its entries.
 */
export function forSomeEntry(list: string, variable: string, [part, more]: Clause): Clause {
  if (part?.op === 'or' && !more)
    return [{ op: 'or', of: part.of.map((choice) => forSomeEntry(list, variable, choice)) }]
  if (
    !part ||
    more ||
    part.op === 'or' ||
    part.isNegated ||
    part.isOfList ||
    /^(?:ne|not|isNull)/.test(part.op)
  )
    throw invalidFilter(
      `any on ${list} cannot have "and", "not", "ne" or null in it, and all can only leave values out.`,
    )
  if (part.field !== variable && !part.field.startsWith(`${variable}.`))
    throw invalidFilter(`Each condition in any or all on ${list} must be about its variable.`)
  const field = list + part.field.slice(variable.length)
  return [{ ...part, field, isOfList: true, isFlipped: false, orNull: false }]
}
