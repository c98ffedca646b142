// A client's filter, with values that Prisma can take. Prisma drops the microseconds of a date, in the items and
// in a query, and the fraction of a number for an integer. So such a value is compared by whole units.

import { finerDigits } from '../../contract/date.ts'
import type { Comparison, Condition, FilterValue, Logic } from '../../contract/filter.ts'
import { mapLeaves } from '../../contract/tree.ts'

/** The first whole unit that is at least the value, and the first that is more. */
function unitsAround(value: FilterValue, type: string): [start: FilterValue, end: FilterValue] | undefined {
  if (value instanceof Date) {
    const next = new Date(value.getTime() + 1)
    return [finerDigits(value) ? next : value, next]
  }
  const isCut = typeof value === 'number' && !Number.isInteger(value) && /^(?:Big)?Int$/.test(type)
  return isCut ? [Math.ceil(value), Math.ceil(value)] : undefined
}

function compare(field: string, op: Comparison, value: FilterValue, type: string): Logic {
  const [start, end] = unitsAround(value, type) ?? []
  if (start === undefined || end === undefined) return { field, op, value }
  const from = (value: FilterValue): Condition => ({ field, op: 'gte', value })
  const before = (value: FilterValue): Condition => ({ field, op: 'lt', value })
  const tests: Record<Comparison, Logic> = {
    eq: { op: 'and', of: [from(start), before(end)] },
    ne: { op: 'or', of: [before(start), from(end)] },
    lt: before(start),
    lte: before(end),
    gt: from(end),
    gte: from(start),
  }
  return tests[op]
}

function served(condition: Condition, typeOf: (field: string) => string): Logic {
  if (condition.op === 'search' || condition.op === 'isNull') return condition
  const { field, op } = condition
  const type = typeOf(field)
  const exact = type === 'Decimal' && 'exact' in condition ? condition.exact : undefined
  const values = exact ?? [condition.value].flat()
  if (!exact && !values.some((value) => unitsAround(value, type))) return condition
  const tests = values.map((value) => compare(field, op === 'in' ? 'eq' : (op as Comparison), value, type))
  const orNull: Condition[] =
    'orNull' in condition && condition.orNull ? [{ field, op: 'isNull', value: true }] : []
  return { op: 'or', of: [...tests, ...orNull] }
}

export const asServed = (tests: readonly Logic[], typeOf: (field: string) => string): Logic[] =>
  mapLeaves(tests, (condition) => served(condition, typeOf))
