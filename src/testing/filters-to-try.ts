// The filters that a client might send about a field, with values that it has copied from the items.

import type { Clause, Operator, Term } from '../contract/clause.ts'
import { LEAST_MILLISECONDS } from '../contract/date.ts'
import type { Filters } from '../core/options.ts'
import { MAX_VALUE_LENGTH } from '../filters/values.ts'
import { looseTextOf, mostCommon, valuesOf } from './values.ts'

const PIECE_LENGTH = 3

/** A stored value as a client would send it. */
function toText(value: unknown, type: string): string {
  if (type === 'date' && typeof value === 'number')
    return new Date(Math.abs(value) < LEAST_MILLISECONDS ? value * 1000 : value).toJSON()
  return value instanceof Date ? value.toJSON() : `${value}`
}

/** Signs that a handler can spoil on their way to the database. */
const AWKWARD = [/,/, /[^ -~]/, /['"\\%+&]/]

/** One value from the middle, the first, the most common, and one with each awkward sign. They differ, if enough do. */
function samplesOf(items: readonly unknown[], field: string, { fields, values }: Filters): string[] {
  const allowed = values?.get(field)?.map(String)
  const sendable = valuesOf(items, field)
    .map((value) => toText(value, fields[field] as string))
    .filter((text) => text.trim() && text.length <= MAX_VALUE_LENGTH && (allowed?.includes(text) ?? true))
  const texts = [...new Set(sendable)]
  const common = mostCommon(sendable)
  const awkward = AWKWARD.map((sign) => texts.find((text) => sign.test(text)))
  return [...new Set([texts[texts.length >> 1], texts[0], common, ...awkward])].filter(
    (text) => text !== undefined,
  )
}

const inOtherCase = (text: string): string =>
  text.replace(/[a-z]/gi, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase()))

/** Pieces of a text that find it. A letter from its middle shows whether a match is held to the start or the end. */
function textMatches(text: string): [Operator, string][] {
  const letters = [...text.trim()]
  const piece = (start: number): string => letters.slice(start).slice(0, PIECE_LENGTH).join('')
  const inner = letters.slice(1, -1).find((letter) => /[a-z\d]/i.test(letter))
  return [
    ['contains', inOtherCase(piece(letters.length >> 2))],
    ['startsWith', piece(0)],
    ['endsWith', piece(-PIECE_LENGTH)],
    ...(inner ? (['startsWith', 'endsWith'] as const).map((op): [Operator, string] => [op, inner]) : []),
  ]
}

export function filtersToTry(
  items: readonly unknown[],
  field: string,
  filters: Filters,
  hasLogic: boolean,
): Clause[] {
  const term = (op: Operator, ...values: string[]): Term => ({ field, op, values })
  const samples = samplesOf(items, field, filters)
  const [one, other] = samples
  const nullTests = [[term('isNull')], [term('notNull')]]
  if (one === undefined) return nullTests
  const type = filters.fields[field]
  return [
    ...samples.map((text) => [term('eq', text)]),
    [term('ne', one)],
    ...nullTests,
    ...(other === undefined ? [] : [[term('in', one, other)]]),
    ...(type === 'boolean'
      ? []
      : [[term('gt', one)], [term('lt', one)], [term('gte', one), term('lte', one)]]),
    ...(type === 'string' && looseTextOf(one) ? textMatches(one).map(([op, text]) => [term(op, text)]) : []),
    ...(hasLogic && type !== 'boolean'
      ? [[{ op: 'or' as const, of: [[term('lt', one)], [term('gt', one)]] }]]
      : []),
  ]
}
