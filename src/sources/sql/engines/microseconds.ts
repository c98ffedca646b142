// Dates in a database that holds them to the microsecond.

import { finerDigits } from '../../../contract/date.ts'

/** Every instant of one millisecond, which is what a date means where the driver has dropped the microseconds. */
export class Millisecond extends Date {}

/** The first and last microsecond that a date means. One that lies between two means none. */
function microsecondsOf(date: Date): [first: number, last: number] {
  if (date instanceof Millisecond) return [0, 999]
  const digits = finerDigits(date).padEnd(3, '0')
  const last = Number(digits.slice(0, 3))
  return [digits.length > 3 ? last + 1 : last, last]
}

/** `after` writes the instant that is so many microseconds after the date's whole millisecond. */
export function compareDate(
  column: string,
  operator: string,
  date: Date,
  after: (microseconds: number) => string,
): string {
  const [first, last] = microsecondsOf(date)
  if (operator === '>=' || operator === '<') return `${column} ${operator} ${after(first)}`
  if (operator !== '=' || first === last) return `${column} ${operator} ${after(last)}`
  return `${column} BETWEEN ${after(first)} AND ${after(last)}`
}
