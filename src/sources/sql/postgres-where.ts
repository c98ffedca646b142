import type { FilterValue, TextMatch } from '../../contract/filter.ts'
import { toNeedle } from '../needle.ts'
import type { Bind, Spelling } from './engine.ts'

/** A parameter of the type that it has in common with the column. The planner drops the CASE, so an index still serves. */
const asColumn = (column: string, other: string, param: string): string =>
  `CASE WHEN false THEN ${column} WHEN false THEN NULL::${other} ELSE ${param} END`

/** Drivers convert a parameter by its type, so all but strings and dates travel as text. */
function bound(column: string, value: FilterValue, bind: Bind): string {
  if (typeof value === 'string') return bind(value)
  // A column without a zone then takes it as UTC, whatever the session's TimeZone.
  if (value instanceof Date) return asColumn(column, 'timestamp', bind(value.toISOString()))
  const text = `${bind(`${value}`)}::text`
  if (typeof value === 'boolean') return `${text}::boolean`
  // As a double, 9.99 is not the 9.99 of a `real` column.
  return typeof value === 'bigint' || Number.isInteger(value)
    ? `${text}::bigint`
    : asColumn(column, 'numeric', `${text}::numeric`)
}

const MATCHES: Record<TextMatch, (text: string, needle: string) => string> = {
  contains: (text, needle) => `strpos(${text}, ${needle}) > 0`,
  startsWith: (text, needle) => `starts_with(${text}, ${needle})`,
  endsWith: (text, needle) => `right(${text}, length(${needle})) = ${needle}`,
  eqIgnoreCase: (text, needle) => `${text} = ${needle}`,
}

/** By code point, as on SQLite, whatever the database's locale. */
const asText = (column: string): string => `${column}::text COLLATE "C"`

export const postgresSpelling: Spelling = {
  placeholder: (position: number): string => `$${position}`,

  compare(column: string, operator: string, value: FilterValue, bind: Bind): string {
    const isTextRange = typeof value === 'string' && operator !== '=' && operator !== '<>'
    return `${isTextRange ? asText(column) : column} ${operator} ${bound(column, value, bind)}`
  },

  among: (column: string, values: readonly FilterValue[], bind: Bind): string =>
    `${column} IN (${values.map((value) => bound(column, value, bind))})`,

  match(columns: readonly string[], op: TextMatch, value: string, matchCase: boolean, bind: Bind): string {
    const { text, from, to } = toNeedle(value, matchCase)
    const letters = `${bind(from.join(''))}::text, ${bind(to.join(''))}::text`
    const needle = `${bind(text)}::text`
    return `(${columns.map((column) => MATCHES[op](`translate(${asText(column)}, ${letters})`, needle)).join(' OR ')})`
  },
}
