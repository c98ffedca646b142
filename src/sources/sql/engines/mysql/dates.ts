// A DATETIME has no zone. A filter's date is turned into one in the way that the items' dates were made, so that a
// date which was served finds its row.

import { finerDigits } from '../../../../contract/date.ts'
import type { Condition, FilterValue } from '../../../../contract/filter.ts'
import type { Dates } from '../engine.ts'
import { compareDate, Millisecond } from '../microseconds.ts'
import type { Bind } from '../spelling.ts'

/** The dates that go to the driver as they are, since only it knows the zone in which it reads them. */
const forDriver = /* @__PURE__ */ new WeakSet<Date>()

export async function asServed(condition: Condition, datesOf: () => Promise<Dates>): Promise<Condition> {
  const values = [condition.value].flat()
  const dates = values[0] instanceof Date ? await datesOf() : 'text'
  const exact = 'exact' in condition ? condition.exact : undefined
  function toServed(value: FilterValue, at: number): FilterValue {
    if (dates === 'text' || !(value instanceof Date)) return exact?.[at] ?? value
    const date = finerDigits(value) ? value : new Millisecond(value)
    if (dates === 'driver') forDriver.add(date)
    return date
  }
  const served = values.map(toServed)
  return { ...condition, value: condition.op === 'in' ? served : served[0] } as Condition
}

const DAY = 86_400_000

/** In another zone, a date outside these could be in a year that MySQL does not have. */
const [FIRST, LAST] = [Date.UTC(1000, 0, 2), Date.UTC(9999, 11, 31)]

/** Before any date that is stored, but for those with zeros, and after any. */
const [LEAST, MOST] = [Date.parse('0001-01-01T00:00Z'), LAST + DAY - 1]

/** In a column of days, midnight in UTC means that day, as it does when a client writes only the day. */
export function compareMoment(
  column: string,
  operator: string,
  date: Date,
  isOfDays: boolean,
  bind: Bind,
): string {
  const time = Math.min(Math.max(date.getTime(), LEAST), MOST)
  const isInUtc = !forDriver.has(date) || (isOfDays && time % DAY === 0) || time < FIRST || time >= LAST
  const param = isInUtc ? new Date(time).toISOString().slice(0, -1) : new Date(time)
  return compareDate(
    column,
    operator,
    date,
    (count) => `CAST(${bind(param)} AS DATETIME(6))${count ? ` + INTERVAL ${count} MICROSECOND` : ''}`,
  )
}
