// What every vocabulary is given, and how it builds a clause.

import type { Clause, Operator, Term } from '../contract/clause.ts'
import type { PaginationError } from '../contract/error.ts'
import type { Comparison, TextMatch } from '../contract/filter.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Sent } from './sent.ts'

/** What a vocabulary knows of the endpoint. */
export interface Endpoint {
  /** The declared spelling of a field, if there is such a field. */
  fieldOf(name: string): string | undefined
  /** Whether a comma can be part of the field's value. */
  isText(field: string): boolean
  isList(field: string): boolean
  /** Whether clients have reason to think that a name is a field. */
  isSortable(name: string): boolean
  canSearch: boolean
  /** The length of the longest name that `fieldOf` knows. */
  longestField: number
}

/** Reads a parameter, or gives undefined if it is not in this vocabulary. */
export type Vocabulary = (sent: Sent, endpoint: Endpoint) => Clause | undefined

export const isComparison = (op: Operator): op is Comparison => /^(?:eq|ne|[lg]te?)$/.test(op)

export const isTextMatch = (op: Operator): op is TextMatch =>
  /^(?:contains|startsWith|endsWith|eqIgnoreCase)$/.test(op)

const MAX_DEPTH = 16

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw invalidFilter(`A filter must be nested at most ${MAX_DEPTH} deep.`)
}

const MAX_CONDITIONS = 20

export function checkCount(terms: readonly Term[]): void {
  if (terms.length > MAX_CONDITIONS)
    throw invalidFilter(`A filter must have at most ${MAX_CONDITIONS} conditions.`)
}

export const unsupported = (what: string, name: string): PaginationError =>
  invalidFilter(`The ${what} ${show(name)} is not supported in a filter.`)

export const term = (field: string, op: Operator, ...values: string[]): Clause => [{ field, op, values }]

export const truth = (field: string, value: string): Clause => [
  { field, op: 'eq', values: [value], isTruth: true },
]

/** The list has every one of the values. */
export const hasAll = (field: string, values: readonly string[]): Clause =>
  values.map((value) => ({ field, op: 'eq', values: [value], isOfList: true }))

export const search = (text: string): Clause => (text.trim() ? term('', 'search', text.trim()) : [])

const isEquality = (part: Clause[number] | undefined): part is Term => part?.op === 'eq' || part?.op === 'in'

/** An `or`. Between equalities on one field it is a list of values, which needs no logic. */
export function anyOf(clauses: readonly Clause[]): Clause {
  if (clauses.length === 1) return clauses[0] as Clause
  // An empty clause always holds.
  if (clauses.some(({ length }) => length === 0)) return []
  const equalities = clauses.flatMap(([part, more]) =>
    isEquality(part) && !more && !part.orNull ? part : [],
  )
  const [{ field = '' } = {}] = equalities
  const { isOfList } = equalities.find((one) => one.isOfList) ?? {}
  const isList = equalities.length === clauses.length && equalities.every((one) => one.field === field)
  if (!isList) return [{ op: 'or', of: clauses }]
  const values = equalities.flatMap((one) => one.values)
  const isTwoValued = equalities.every((one) => one.isTwoValued)
  return [{ field, op: 'in', values, ...(isOfList && { isOfList }), ...(isTwoValued && { isTwoValued }) }]
}

const OPPOSITES: Partial<Record<Operator, Operator>> = {
  eq: 'ne',
  ne: 'eq',
  lt: 'gte',
  lte: 'gt',
  gt: 'lte',
  gte: 'lt',
  in: 'notIn',
  notIn: 'in',
  isNull: 'notNull',
  notNull: 'isNull',
}

function opposite(part: Clause[number], takesNull: boolean): Clause {
  if (part.op === 'or') return part.of.flatMap((clause) => not(clause, takesNull))
  const op = OPPOSITES[part.op]
  // In OData too, `not` of a boolean that is null is null.
  const orNull = !part.orNull && (part.isTwoValued ?? (takesNull && !part.isTruth))
  return [
    op
      ? { ...part, op, orNull, isFlipped: !part.isFlipped }
      : { ...part, isNegated: !part.isNegated, orNull },
  ]
}

/**
 * Moves a `not` inwards, to the single tests. In SQL a missing value fails a test and its opposite. With
 * `takesNull`, as in OData, it passes one of them.
 */
export function not(clause: Clause, takesNull = false): Clause {
  if (clause.length === 0) throw invalidFilter('"not" must have a condition after it that some row can fail.')
  const negated = anyOf(clause.map((part) => opposite(part, takesNull)))
  // Each further `not` would copy it all again.
  checkCount(termsOf(negated))
  return negated
}

export const termsOf = (clause: Clause): Term[] =>
  clause.flatMap((part) => (part.op === 'or' ? part.of.flatMap(termsOf) : part))
