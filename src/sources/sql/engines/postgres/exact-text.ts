// How PostgreSQL prints a value depends on the session. With `extra_float_digits = 0` it rounds floats.
// Under most `DateStyle`s it names a zone by an abbreviation, which can read back as another zone.
// Dates and intervals that one session prints can mean something else to the next.

import { demand } from '../../../../contract/demand.ts'
import { fromHex } from '../../../cursor.ts'

/** `exact` is the binary form of a float or an interval, as a record in hex, or the JSON form of a date. */
export type Captured = [
  type: string,
  printed: string,
  exact: string | null,
  floatDigits: string,
  dateStyle: string,
]

/** A record's one field follows the number of fields, its type and its length. */
function recordField(record: string): DataView {
  return new DataView(fromHex(record).buffer, 12)
}

function intervalText(field: DataView): string {
  const signed = (count: number | bigint): string => (count < 0 ? `${count}` : `+${count}`)
  // With a sign on each part, it reads the same under every `IntervalStyle`.
  const microseconds = field.getBigInt64(0)
  return (
    `${signed(field.getInt32(12))} mons ${signed(field.getInt32(8))} days ` +
    `${signed(microseconds / 1_000_000n)} secs ${signed(microseconds % 1_000_000n)} us`
  )
}

/** Text that every session reads back as the same value. */
export function exactText([type, printed, exact, floatDigits, dateStyle]: Captured): string {
  const isoDates = dateStyle.startsWith('ISO')
  if (exact === null) {
    const rounded = /^(real|double precision)\[/.test(type) && Number(floatDigits) < 1
    demand(!rounded, 'extra_float_digits', `1 or more to sort by a ${type}`, floatDigits)
    demand(
      isoDates || !/^(tstz|timestamp with time)/.test(type),
      'DateStyle',
      `ISO to sort by a ${type}`,
      dateStyle,
    )
    return printed
  }
  if (type === 'real') return `${recordField(exact).getFloat32(0)}`
  if (type === 'double precision') return `${recordField(exact).getFloat64(0)}`
  if (type === 'interval') return printed.endsWith('infinity') ? printed : intervalText(recordField(exact))
  return isoDates ? printed : exact
}
