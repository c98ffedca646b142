// Two types are sorted by another value than they are compared by. For these an exact test is made on each row, and a
// rough one beside it lets an index find the place. `value` writes the value each time that it is needed.

import type { ColumnType } from './column-types.ts'

type Write = () => string

function roughly(column: string, operator: string, low: Write, high: Write): string {
  if (operator === '=') return `${column} BETWEEN ${low()} AND ${high()}`
  return `${column} ${operator} ${operator.startsWith('>') ? low() : high()}`
}

/** A division has this many decimals or more. */
export const DIVIDED_SCALE = 4

/** The result of a division is sorted and served with fewer digits than it is compared with. */
export function compareNumber(column: string, operator: string, value: Write, type: ColumnType): string {
  const { scale = 0, isIndexed = false } = type.kind === 'number' ? type : {}
  if (scale < DIVIDED_SCALE || isIndexed) return `${column} ${operator} ${value()}`
  const unit = `0.${'1'.padStart(scale, '0')}`
  const near = roughly(
    column,
    operator,
    () => `${value()} - ${unit}`,
    () => `${value()} + ${unit}`,
  )
  return `(${near} AND round(${column}, ${scale}) ${operator} ${value()})`
}

/** In Unix seconds. A zero timestamp has none on MariaDB. */
export const instantOf = (column: string): string => `coalesce(unix_timestamp(${column}), 0)`

/** In seconds. No zone puts its clocks back by more. */
const SHIFT = 7200

/**
 * A TIMESTAMP is sorted by its instant, but compared as a time of day in the session's zone, where one hour of the
 * year comes twice. The value is in Unix seconds. Only near that hour is the rough test wider than the exact one.
 */
export function compareInstant(column: string, operator: string, value: Write): string {
  const local = (shift: string): string => `from_unixtime(${value()} ${shift})`
  const slack = (): string =>
    `if(timestampdiff(SECOND, ${local(`- ${SHIFT}`)}, ${local(`+ ${SHIFT}`)}) < ${2 * SHIFT}, ${SHIFT}, 0)`
  const near = roughly(
    column,
    operator,
    () => local(`- ${slack()}`),
    () => local(`+ ${slack()}`),
  )
  return `(${near} AND ${instantOf(column)} ${operator} ${value()})`
}

/** Only MariaDB keeps the instant of a subquery's TIMESTAMP. MySQL takes an hour that comes twice for the first. */
export function isUnclear(column: string): string {
  const later = [1800, 3600, SHIFT].map(
    (seconds) => `concat(from_unixtime(${instantOf(column)} + ${seconds}))`,
  )
  return `/*M! 1 = 0 AND */ concat(${column}) IN (${later})`
}
