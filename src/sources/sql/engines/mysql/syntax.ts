import type { Sort } from '../../../../contract/page.ts'
import type { Syntax } from '../spelling.ts'

// Backticks work with and without ANSI_QUOTES.
const quote = (name: string): string => `\`${name.replaceAll('`', '``')}\``

const column = (field: string): string => `paged.${quote(field)}`

// In a WHERE, IS NULL is also true of a zero date.
const isNull = (name: string): string => `${name} <=> NULL`

function orderTerm({ field, direction, nulls }: Sort): string {
  const term = `${column(field)} ${direction.toUpperCase()}`
  return nulls ? `${isNull(column(field))} ${nulls === 'last' ? 'ASC' : 'DESC'}, ${term}` : term
}

export const syntax: Syntax = {
  quote,
  column,
  isNull,
  orderTerm,
  table: (name: string, sql: string): string => `${name} AS (\n${sql}\n)`,
  token:
    /(?:--\s|#).*|\/\*[\s\S]*?(?:\*\/|$)|'(?:[^'\\]|\\[\s\S]|'')*'|"(?:[^"\\]|\\[\s\S]|"")*"|(?:`[^`]*`)+|[\w$\u0080-\uffff]+|\S/g,
}
