// PostgreSQL holds values more finely than JavaScript, and a value that was served must still mean its row.

import { finerDigits } from '../../../../contract/date.ts'
import type { Condition, FilterValue } from '../../../../contract/filter.ts'
import type { Dates } from '../engine.ts'
import { Millisecond } from '../microseconds.ts'

const isWholeMillisecond = (value: FilterValue): value is Date => value instanceof Date && !finerDigits(value)

/**
 * The condition with all the digits of its numbers. Where the driver gives a `Date`, a row at 10:00:00.1239 is
 * served as 10:00:00.123, so that date stands for its whole millisecond.
 */
export async function asServed(condition: Condition, datesOf: () => Promise<Dates>): Promise<Condition> {
  const values = [condition.value].flat()
  const endMatters = condition.op !== 'gte' && condition.op !== 'lt' && values.some(isWholeMillisecond)
  const isRounded = endMatters && (await datesOf()) !== 'text'
  const exact = 'exact' in condition ? condition.exact : undefined
  const served = values.map(
    (value, at) => exact?.[at] ?? (isRounded && isWholeMillisecond(value) ? new Millisecond(value) : value),
  )
  return { ...condition, value: condition.op === 'in' ? served : served[0] } as Condition
}
