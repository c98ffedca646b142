import type { Term } from '../contract/clause.ts'
import type { AllowedValues } from '../core/options.ts'

/** Some keyboards give an accent as a code point of its own, and most stored text does not. */
export const composed = (text: string): string =>
  /[\p{M}\u1100-\u11ff]/u.test(text) ? text.normalize() : text

/** An equality finds either form, so a value that was served still finds its row. */
export function withComposed(term: Term, allowed: AllowedValues | undefined): Term {
  const { op, values, orNull, wildcards } = term
  const changed = values.map(composed)
  if (wildcards || /^[lg]te?$/.test(op) || changed.every((text, at) => text === values[at])) return term
  const both = [...new Set([...changed, ...values])]
  const known = both.filter((text) => (allowed as readonly unknown[] | undefined)?.includes(text) ?? true)
  const forms = known.length >= new Set(changed).size ? known : changed
  if (op === 'in' || (op === 'eq' && !orNull)) return { ...term, op: 'in', values: forms }
  return op === 'ne' || op === 'notIn'
    ? { ...term, op: 'notIn', values: forms }
    : { ...term, values: changed }
}
