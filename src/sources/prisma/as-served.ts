// A client's filter, with values that Prisma can take. Prisma drops the microseconds of a date, in the items and
// in a query, the time of day for a `@db.Date`, and the fraction of a number for an integer. So such a value is
// compared by whole units.

import { finerDigits } from '../../contract/date.ts'
import type { Comparison, Condition, FilterValue, Logic } from '../../contract/filter.ts'
import { mapLeaves } from '../../contract/tree.ts'
import type { Field } from './schema.ts'
import { unfitValue } from './values.ts'

const DAY = 86_400_000

type Units = [start: FilterValue, end: FilterValue]

function unitsAroundDate(date: Date, field: Field): Units | undefined {
  const { nativeType = '' } = field
  const unit = nativeType === 'Date' ? DAY : 1
  const isWhole = date.getTime() % unit === 0 && !finerDigits(date)
  const next = new Date((Math.floor(date.getTime() / unit) + 1) * unit)
  // Prisma gives a time of day as one on 1 January 1970, and would drop any other day.
  if (/^Time(?:tz)?$/.test(nativeType) && (+next <= 0 || +next >= DAY)) throw unfitValue(field, date.toJSON())
  // Nothing follows the year 9999 in a form that sorts after it.
  if (next.getUTCFullYear() > 9999) return undefined
  return [isWhole ? date : next, next]
}

/** The first whole unit that is at least the value, and the first that is more. */
function unitsAround(value: FilterValue, field: Field): Units | undefined {
  if (value instanceof Date) return unitsAroundDate(value, field)
  const isCut = typeof value === 'number' && !Number.isInteger(value) && /^(?:Big)?Int$/.test(field.type)
  return isCut ? [Math.ceil(value), Math.ceil(value)] : undefined
}

function compare(field: string, op: Comparison, value: FilterValue, declared: Field): Logic {
  const [start, end] = unitsAround(value, declared) ?? []
  if (start === undefined || end === undefined) return { field, op, value }
  // A range would let two entries of a list pass for one.
  if (typeof value === 'number' && op === 'eq') return { field, op: 'in', value: [] }
  if (typeof value === 'number' && op === 'ne') return { field, op: 'isNull', value: false }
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

function served(condition: Condition, fieldOf: (field: string) => Field): Logic {
  if (condition.op === 'search' || condition.op === 'isNull') return condition
  const { field, op } = condition
  const declared = fieldOf(field)
  const exact = declared.type === 'Decimal' && 'exact' in condition ? condition.exact : undefined
  const values = exact ?? [condition.value].flat()
  if (!exact && !values.some((value) => unitsAround(value, declared))) return condition
  const tests = values.map((value) =>
    compare(field, op === 'in' ? 'eq' : (op as Comparison), value, declared),
  )
  const orNull: Condition[] =
    'orNull' in condition && condition.orNull ? [{ field, op: 'isNull', value: true }] : []
  return { op: 'or', of: [...tests, ...orNull] }
}

export const asServed = (tests: readonly Logic[], fieldOf: (field: string) => Field): Logic[] =>
  mapLeaves(tests, (condition) => served(condition, fieldOf))
