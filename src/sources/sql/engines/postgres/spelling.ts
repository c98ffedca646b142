import type { FilterValue, TextTest } from '../../../../contract/filter.ts'
import { toLike, toNeedle } from '../../../filter/needle.ts'
import { compareDate } from '../microseconds.ts'
import type { Bind, Spelling } from '../spelling.ts'
import { standard } from '../standard.ts'

/** The column as its base type, since a domain over an enum has no operators. The planner drops the CASE. */
export const operand = (column: string): string => `CASE WHEN true THEN ${column} END`

/** A parameter of the type that it has in common with the column. The planner drops the CASE, so an index still serves. */
const asColumn = (column: string, other: string, param: string): string =>
  `CASE WHEN false THEN ${column} WHEN false THEN NULL::${other} ELSE ${param} END`

/** Drivers convert a parameter by its type, so all but strings travel as text. */
function bound(column: string, value: Exclude<FilterValue, Date>, bind: Bind): string {
  if (typeof value === 'string') return bind(value)
  const text = `${bind(`${value}`)}::text`
  if (typeof value === 'boolean') return `${text}::boolean`
  // As a double, 9.99 is not the 9.99 of a `real` column.
  return typeof value === 'bigint' || Number.isSafeInteger(value)
    ? `${text}::bigint`
    : asColumn(column, 'numeric', `${text}::numeric`)
}

function compareMoment(column: string, operator: string, date: Date, bind: Bind): string {
  // A column without a zone takes it as UTC, whatever the session's TimeZone. A driver may drop its microseconds.
  const whole = asColumn(column, 'timestamp', bind(new Date(date.getTime()).toISOString()))
  return compareDate(column, operator, date, (count) =>
    count ? `(${whole} + interval '${count} us')` : whole,
  )
}

export const postgresSpelling: Spelling = {
  ...standard,
  placeholder: (position: number): string => `$${position}`,

  compare: (column: string, operator: string, value: FilterValue, bind: Bind): string =>
    value instanceof Date
      ? compareMoment(column, operator, value, bind)
      : `${operand(column)} ${operator} ${bound(column, value, bind)}`,

  among(column: string, values: readonly FilterValue[], bind: Bind): string {
    const dates = values.filter((value) => value instanceof Date)
    if (dates.length > 0)
      return `(${dates.map((date) => compareMoment(column, '=', date, bind)).join(' OR ')})`
    return `${operand(column)} IN (${values.flatMap((value) => (value instanceof Date ? [] : bound(column, value, bind)))})`
  },

  match(columns: readonly string[], test: TextTest, bind: Bind): string {
    const { text, from, to } = toNeedle(test.value, test.matchCase)
    const letters = `${bind(from.join(''))}::text, ${bind(to.join(''))}::text`
    const pattern = `${bind(toLike(text, test, '\\'))}::text`
    // Some collations refuse LIKE, and others would take different letters for the same.
    const tests = columns.map(
      (column) => `translate(${column}::text COLLATE "C", ${letters}) LIKE ${pattern}`,
    )
    return `(${tests.join(' OR ')})`
  },
}
