import type { Clause, Operator, Term } from '../contract/clause.ts'
import { invalid } from '../contract/error.ts'
import type { Comparison, Condition, FilterValue, Logic } from '../contract/filter.ts'
import { invalidFilter } from '../contract/filter.ts'
import { composed, withComposed } from './accents.ts'
import { isComparison, isTextMatch } from './clause.ts'
import type { FieldTypes } from './field-types.ts'
import { periodOf } from './period.ts'
import { demandAllowed, isRounded, toValue } from './values.ts'

/** A list with an entry that is not above 5 can have another that is. So `not` cannot be turned into the opposite range. */
function checkList({ op, isOfList, isFlipped }: Term, field: string, isList: boolean): void {
  if (isOfList && !isList) throw invalidFilter(`${field} is not a list, so it has no entries to look in.`)
  if (isList && isFlipped && /^[lg]te?$/.test(op))
    throw invalidFilter(`${field} is a list, so "not" is not supported before a range on it.`)
}

function toSearch({ values: [text = ''], only, except = [] }: Term, { search }: FieldTypes): Condition {
  const unknown = only?.find((name) => !search.includes(name))
  if (unknown !== undefined)
    throw invalid("A search's field", `one of (${search.join(', ')})`, unknown, 'invalid_filter')
  const field = (only ?? search).filter((name) => !except.includes(name))
  if (field.length === 0) throw invalidFilter('This collection cannot be searched.')
  const value = toValue('A search', 'string', composed(text)) as string
  return {
    field,
    op: 'search',
    value,
    ...(search.some((name) => !field.includes(name)) && { isPartial: true }),
  }
}

/** Checks a term's field and values. A list of values to leave out becomes one `ne` for each. */
function toConditions(given: Term, fields: FieldTypes): Condition[] {
  if (given.op === 'search') return [toSearch(given, fields)]
  const { types, fieldOf, correct } = fields
  const term = withComposed(given, fields.values.get(fieldOf(given.field) ?? ''))
  const { values, matchCase, wildcards, orNull } = term
  const [first = ''] = values
  const field = fieldOf(term.field)
  const type = types[field ?? '']
  if (!field || !type)
    throw invalid(
      "A filter's field",
      `one of (${Object.keys(types).join(', ')})`,
      term.field,
      'invalid_filter',
    )
  checkList(term, field, fields.lists.includes(field))
  const period = term.op === 'like' && type === 'date' && periodOf(first)
  if (period)
    return [
      { field, op: 'gte', value: period[0] },
      { field, op: 'lt', value: period[1] },
    ]
  const op = (term.op === 'like' ? likeFor(type) : term.op) as Exclude<Operator, 'like' | 'search'>
  if (op === 'isNull' || op === 'notNull') return [{ field, op: 'isNull', value: op === 'isNull' }]
  if (term.isTruth && type !== 'boolean')
    throw invalidFilter(`${field} is not a boolean, so it is neither true nor false.`)

  const typed = (text: string): FilterValue => toValue(field, type, correct(field, text))
  const allowed = (text: string): FilterValue => demandAllowed(field, typed(text), fields.values.get(field))
  const exact = (texts: readonly string[]): { exact: string[] } | false =>
    type === 'number' && texts.some(isRounded) && { exact: texts.map((text) => text.trim()) }
  const compare = (op: Comparison, text: string): Condition => ({
    field,
    op,
    value: allowed(text),
    ...(orNull && { orNull }),
    ...exact([text]),
  })
  if (op === 'in') return [{ field, op, value: values.map(allowed), ...exact(values) }]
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

const likeFor = (type: string): 'contains' | 'eq' => (type === 'string' ? 'contains' : 'eq')

/** A condition has no flags for the opposite of a text match, or for one that a missing value passes. */
function toTree({ isNegated, orNull }: Term, condition: Condition): Logic {
  const tree = isNegated ? ({ op: 'not', of: condition } as Logic) : condition
  if (!orNull || !isTextMatch(condition.op)) return tree
  return { op: 'or', of: [tree, { field: condition.field as string, op: 'isNull', value: true }] }
}

function allOf(trees: Logic[]): Logic {
  return trees.length === 1 ? (trees[0] as Logic) : { op: 'and', of: trees }
}

/** What must all hold, with every field and value checked. */
export function toTrees(clause: Clause, fields: FieldTypes): Logic[] {
  return clause.flatMap((part): Logic[] => {
    if (part.op !== 'or') return toConditions(part, fields).map((condition) => toTree(part, condition))
    const choices = part.of.map((one) => toTrees(one, fields))
    // An empty list of values to leave out gives no condition, so that choice always holds.
    return choices.some(({ length }) => length === 0) ? [] : [{ op: 'or', of: choices.map(allOf) }]
  })
}
