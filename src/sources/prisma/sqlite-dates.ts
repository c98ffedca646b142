// SQLite has no type for dates. Prisma compares what is stored with its own spelling of a date, which is
// `2026-01-31T12:00:00.000+00:00` unless the adapter is set to milliseconds. It reads other spellings well enough,
// but `2026-01-31 15:00:00`, as CURRENT_TIMESTAMP writes it, then comes before that noon, and so does any number.
//
// Three queries show whether the field has such values. Only if it has are the rows next to each bound fetched,
// to see whether the database has put one on the wrong side.

import { demand } from '../../contract/demand.ts'
import type { Condition, Logic } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { leavesOf } from '../../contract/tree.ts'
import { valueAt } from '../field.ts'

/** The first row of the user's query that passes the tests. The item has `field`. */
export type FindFirst = (
  field: string,
  tests: readonly Logic[],
  direction?: Sort['direction'],
) => Promise<unknown>

const SECOND = 1000
const DAY = 86_400_000
const [EARLIEST, LATEST] = [-62_135_596_800_000, 253_402_300_799_999]

/** Each takes up to four queries. */
const MAX_BOUNDS = 6

const RULE =
  "stored as Prisma writes dates, or it cannot be compared. Rewrite the column, or set the adapter's timestampFormat"

const compared = (field: string, op: 'lt' | 'gt' | 'gte', time: number): Condition => ({
  field,
  op,
  value: new Date(Math.min(Math.max(time, EARLIEST), LATEST)),
})

/** Nothing that Prisma writes lies between a millisecond and the one before it. */
const justBefore = (field: string, time: number): Logic => ({
  op: 'and',
  of: [compared(field, 'gt', time - 1), compared(field, 'lt', time)],
})

/** Where the other spellings that matter to these bounds sort: numbers, a space for the `T`, and no fraction. */
function oddPlaces(field: string, bounds: readonly number[]): Logic {
  const edges = bounds.flatMap((time) => [Math.floor(time / DAY) * DAY, Math.ceil(time / SECOND) * SECOND])
  const gaps = Array.from(new Set(edges), (time) => justBefore(field, time))
  return { op: 'or', of: [compared(field, 'lt', EARLIEST), compared(field, 'gt', LATEST), ...gaps] }
}

const timeOf = (row: unknown, field: string): number => Number(valueAt(row, field))

/** A value with another zone can sort anywhere, so one row is also looked for by its own date. */
async function hasOddDates(first: FindFirst, field: string, bounds: readonly number[]): Promise<boolean> {
  const sample = await first(field, [{ field, op: 'isNull', value: false }])
  if (!sample) return false
  const time = timeOf(sample, field)
  if (Number.isNaN(time) || (await first(field, [oddPlaces(field, bounds)]))) return true
  const found = await first(field, [compared(field, 'gte', time), compared(field, 'lt', time + 1)])
  return timeOf(found, field) !== time
}

async function misplacesRows(first: FindFirst, field: string, bound: number): Promise<boolean> {
  for (const among of [[], [oddPlaces(field, [bound])]]) {
    const before = await first(field, [...among, compared(field, 'lt', bound)], 'desc')
    const after = await first(field, [...among, compared(field, 'gte', bound)], 'asc')
    if (timeOf(before, field) >= bound || timeOf(after, field) < bound) return true
  }
  return false
}

/** Throws if the stored dates would give these tests the wrong rows. Each date in them is a bound of `gte` or `lt`. */
export async function demandComparableDates(first: FindFirst, tests: readonly Logic[]): Promise<void> {
  const dated = leavesOf(tests).filter(({ value }) => value instanceof Date)
  for (const field of new Set(dated.map((test) => `${test.field}`))) {
    const bounds = [...new Set(dated.flatMap((test) => (test.field === field ? Number(test.value) : [])))]
    if (!(await hasOddDates(first, field, bounds))) continue
    demand(bounds.length <= MAX_BOUNDS, `the field ${field}`, RULE, 'another spelling')
    for (const bound of bounds)
      demand(!(await misplacesRows(first, field, bound)), `the field ${field}`, RULE, 'another spelling')
  }
}
