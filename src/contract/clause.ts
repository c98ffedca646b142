// A filter as the client sent it. Its fields are not checked yet, and its values are still text.

import type { Comparison, TextMatch } from './filter.ts'

/** `like` is `contains` for a text field, the whole of a year, month or day for a date, and otherwise `eq`. */
export type Operator = Comparison | TextMatch | 'like' | 'in' | 'notIn' | 'isNull' | 'notNull' | 'search'

export interface Term {
  field: string
  op: Operator
  values: readonly string[]
  matchCase?: true
  wildcards?: readonly number[]
  /** A missing value passes too. */
  orNull?: boolean
  /** @internal On a search: the only fields to look in. */
  only?: readonly string[]
  /** @internal On a search: the fields not to look in. */
  except?: readonly string[]
  /** @internal On a `like`: it is typed in a search box, so `words` applies to it. */
  hasWords?: true
  /** @internal On a text match or a search: it must fail. */
  isNegated?: boolean
  /** @internal It tests whether the field is true, so the field cannot be text. */
  isTruth?: true
  /** @internal As with SQL's IS TRUE, a missing value passes either the test or its opposite. */
  isTwoValued?: true
  /** @internal On a search: its vocabulary has split the client's text already. */
  isPhrase?: true
  /** @internal Its spelling says that the field is a list. */
  isOfList?: true
  /** @internal A `not` has turned it into the opposite test. */
  isFlipped?: boolean
}

/** At least one of these must hold. */
export interface AnyOf {
  op: 'or'
  of: readonly Clause[]
}

/** All of these must hold. */
export type Clause = readonly (Term | AnyOf)[]
