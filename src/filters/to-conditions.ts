import { invalid } from '../contract/error.ts'
import type { Comparison, Condition, FilterValue } from '../contract/filter.ts'
import { invalidFilter } from '../contract/filter.ts'
import type { Term } from './clause.ts'
import { isComparison } from './clause.ts'
import type { Fields } from './fields.ts'
import { isRounded, toValue } from './values.ts'

/** Checks a term's field and values. A list of values to leave out becomes one `ne` for each. */
export function toConditions(term: Term, { types, search, fieldOf, correct }: Fields): Condition[] {
  const { op, values, matchCase, wildcards, orNull } = term
  const [first = ''] = values
  if (op === 'search') {
    if (search.length === 0) throw invalidFilter('This collection cannot be searched.')
    return [{ field: search, op, value: toValue('A search', 'string', first) as string }]
  }
  const field = fieldOf(term.field)
  const type = types[field ?? '']
  if (!field || !type)
    throw invalid(
      "A filter's field",
      `one of (${Object.keys(types).join(', ')})`,
      term.field,
      'invalid_filter',
    )
  if (op === 'isNull' || op === 'notNull') return [{ field, op: 'isNull', value: op === 'isNull' }]
  if (term.isTruth && type !== 'boolean')
    throw invalidFilter(`${field} is not a boolean, so it is neither true nor false.`)

  const typed = (text: string): FilterValue => toValue(field, type, correct(field, text))
  const exact = (texts: readonly string[]): { exact: string[] } | false =>
    type === 'number' && texts.some(isRounded) && { exact: texts.map((text) => text.trim()) }
  const compare = (op: Comparison, text: string): Condition => ({
    field,
    op,
    value: typed(text),
    ...(orNull && { orNull }),
    ...exact([text]),
  })
  if (op === 'in') return [{ field, op, value: values.map(typed), ...exact(values) }]
  if (op === 'notIn') return values.map((text) => compare('ne', text))
  if (isComparison(op)) return [compare(op, first)]
  if (type !== 'string') throw invalidFilter(`${field} is not text, so it cannot be filtered by ${op}.`)
  return [
    {
      field,
      op,
      value: typed(first) as string,
      ...(matchCase && { matchCase }),
      ...(wildcards && { wildcards }),
    },
  ]
}
