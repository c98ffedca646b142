// The ways in which OR REPLACE can find a row to remove: the rowid, and each unique index.

import { quote } from '../../sql/engines/standard.ts'
import type { Column, Columns } from './columns.ts'
import { columnsIn, listOf } from './columns.ts'
import type { Index } from './indexes.ts'

export interface Unique {
  /** Columns, or expressions over them. */
  parts: { sql: string; collation: string }[]
  /** The condition of a partial index. */
  where: string | undefined
  /** The columns that those depend on. */
  columns: Column[]
  /** What SQLite says at a collision. */
  error: string
  definition: string | undefined
  isRowid: boolean
}

const failed = (what: string): string => `UNIQUE constraint failed: ${what}`

export function rowidUnique(table: string, alias: Column | undefined): Unique {
  const column = alias ?? { name: '_rowid_', isPrimary: true, fallback: undefined, generated: undefined }
  return {
    parts: [{ sql: quote(column.name), collation: 'BINARY' }],
    where: undefined,
    columns: [column],
    error: failed(`${table}.${alias?.name ?? 'rowid'}`),
    definition: undefined,
    isRowid: true,
  }
}

export function indexUnique(table: string, index: Index, columns: Columns): Unique {
  const { definition } = index
  const { items, rest } = listOf(definition ?? '')
  const keys = index.parts.filter(({ key }) => key)
  const parts = keys.map(({ name, coll }, at) => ({
    sql: name === null ? `${items[at]}`.replace(/\b(?:asc|desc)\s*$/i, '').trim() : quote(name),
    collation: coll,
  }))
  const where = rest.match(/^\s*where\b(.*)/is)?.[1]?.trim()
  const hasExpression = keys.some(({ name }) => name === null)
  return {
    parts,
    where,
    columns: columnsIn(columns, [...parts.map(({ sql }) => sql), where].join()),
    error: failed(
      hasExpression ? `index '${index.name}'` : keys.map(({ name }) => `${table}.${name}`).join(', '),
    ),
    definition,
    isRowid: false,
  }
}
