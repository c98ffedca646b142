// What every vocabulary reads a filter into. Fields are not checked yet, and values are still text.

import type { PaginationError } from '../contract/error.ts'
import type { Comparison, TextMatch } from '../contract/filter.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'

/** A query parameter, with every value that it was sent with. */
export interface Sent {
  name: string
  /** The name, trimmed and in lower case. */
  key: string
  /** Null if the name came without `=`. */
  values: readonly (string | null)[]
  /** The name ended in `[]` or `[0]`, so each value is one entry of a list. */
  listed: boolean
}

/** What a vocabulary knows of the endpoint. */
export interface Endpoint {
  /** The declared spelling of a field, if there is such a field. */
  fieldOf(name: string): string | undefined
  /** Whether a comma can be part of the field's value. */
  isText(field: string): boolean
  /** Whether clients have reason to think that a name is a field. */
  isSortable(name: string): boolean
  canSearch: boolean
}

/** Reads a parameter, or gives undefined if it is not in this vocabulary. */
export type Vocabulary = (sent: Sent, endpoint: Endpoint) => Clause | undefined

export type Operator = Comparison | TextMatch | 'in' | 'notIn' | 'isNull' | 'notNull' | 'search'

export interface Term {
  field: string
  op: Operator
  values: readonly string[]
  matchCase?: true
  wildcards?: readonly number[]
  /** A missing value passes too. */
  orNull?: boolean
  /** It tests whether the field is true, so the field cannot be text. */
  isTruth?: true
}

/** Terms that must all hold. */
export type Clause = readonly Term[]

export const isComparison = (op: Operator): op is Comparison => /^(?:eq|ne|[lg]te?)$/.test(op)

const MAX_DEPTH = 16

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw invalidFilter(`A filter must be nested at most ${MAX_DEPTH} deep.`)
}

export const unsupported = (what: string, name: string): PaginationError =>
  invalidFilter(`The ${what} ${show(name)} is not supported in a filter.`)

export const term = (field: string, op: Operator, ...values: string[]): Clause => [{ field, op, values }]

export const truth = (field: string, value: string): Clause => [
  { field, op: 'eq', values: [value], isTruth: true },
]

export const search = (text: string): Clause => (text.trim() ? term('', 'search', text.trim()) : [])

/** An `or`, which a list of conditions can hold only if it is one field's choice of values. */
export function anyOf(clauses: readonly Clause[]): Clause {
  if (clauses.length === 1) return clauses[0] as Clause
  const field = clauses[0]?.[0]?.field ?? ''
  const values = clauses.flatMap(([one, more]) => {
    if (one?.field === field && !more && (one.op === 'eq' || one.op === 'in')) return one.values
    throw invalidFilter('"or" is supported only between equalities on one field.')
  })
  return [{ field, op: 'in', values }]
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

/** In SQL a missing value fails a test and its opposite. With `takesNull`, as in OData, it passes one of them. */
export function not([one, more]: Clause, takesNull = false): Clause {
  if (!one || more) throw invalidFilter('"not" is supported only before one comparison.')
  const op = OPPOSITES[one.op]
  if (!op) throw unsupported('operator', `not ${one.op}`)
  // In OData too, `not` of a boolean that is null is null.
  return [{ ...one, op, orNull: takesNull && !one.orNull && !one.isTruth }]
}

/** Every value of a parameter that holds an expression. An empty one is no filter. */
export const textsOf = ({ values }: Sent): string[] =>
  values.filter((value): value is string => !!value?.trim())
