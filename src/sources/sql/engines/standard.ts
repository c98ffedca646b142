// What SQLite and PostgreSQL both spell as the standard does.

import type { Sort } from '../../../contract/page.ts'
import type { Syntax } from './spelling.ts'

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`

export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`

// Qualified, because SQLite takes an unknown quoted name that stands alone for a string.
export const column = (field: string): string => `paged.${quote(field)}`

export const standard: Syntax = {
  quote,
  column,
  isNull: (name: string): string => `${name} IS NULL`,
  orderTerm: ({ field, direction, nulls }: Sort): string =>
    `${column(field)} ${direction.toUpperCase()}${nulls ? ` NULLS ${nulls.toUpperCase()}` : ''}`,
  table: (name: string, sql: string): string => `${name} AS NOT MATERIALIZED (\n${sql}\n)`,
}
