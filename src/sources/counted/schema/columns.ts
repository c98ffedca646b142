// The columns of the user's table.

import { literal, quote } from '../../sql/engines/standard.ts'
import { allTokens, onOneLine, outerTokens, splitList } from '../../sql/statements/scan.ts'
import { fold } from '../declaration.ts'
import type { Read } from '../manage/connect.ts'

export interface Column {
  name: string
  isPrimary: boolean
  /** What OR REPLACE puts in place of a NULL. */
  fallback: string | undefined
  /** The expression of a generated column. */
  generated: string | undefined
}

/** By their names in lower case. */
export type Columns = Map<string, Column>

function unquote(token: string): string {
  const [first = ''] = token
  return /["'`[]/.test(first) ? token.slice(1, -1).replaceAll(first + first, first) : token
}

/** The items of the first list in a CREATE statement, and the text that follows it. */
export function listOf(create: string): { items: string[]; rest: string } {
  const line = onOneLine(create)
  const list = outerTokens(line).find(({ text }) => text.startsWith('('))
  return { items: splitList(list?.text ?? '()'), rest: line.slice(list?.end) }
}

function expressionOf(definition: string): string | undefined {
  const tokens = outerTokens(definition).map(({ text }) => text)
  return tokens.find((_, at) => tokens[at - 1]?.toUpperCase() === 'AS')
}

export async function readColumns(read: Read, table: string, create: string): Promise<Columns> {
  const rows = await read<{ name: string; required: number; fallback: string | null; pk: number }>(
    `SELECT name, "notnull" AS required, dflt_value AS fallback, pk FROM pragma_table_xinfo(${literal(table)})`,
  )
  const { items } = listOf(create)
  return new Map(
    rows.map(({ name, required, fallback, pk }, at): [string, Column] => [
      fold(name),
      {
        name,
        isPrimary: pk > 0,
        fallback: required && fallback ? onOneLine(fallback) : undefined,
        generated: expressionOf(items[at] ?? ''),
      },
    ]),
  )
}

/** The columns that an expression names, and those that any generated ones among them are made from. */
export function columnsIn(columns: Columns, sql: string): Column[] {
  const named = allTokens(sql).flatMap((token, at, tokens) => {
    const isColumn = !token.startsWith("'") && !['(', '.'].includes(tokens[at + 1] ?? '')
    return (isColumn && columns.get(fold(unquote(token)))) || []
  })
  // SQLite computes a generated column for a BEFORE trigger from only those columns that the trigger names.
  return [...new Set(named.flatMap((column) => [column, ...columnsIn(columns, column.generated ?? '')]))]
}

/** No pragma gives a column's collation, so this sees how each column compares. */
export async function readCollations(
  read: Read,
  table: string,
  names: readonly string[],
): Promise<Map<string, string>> {
  const [row] = await read<Record<string, string>>(
    `SELECT ${names.map((name, at) => `${collationOf(table, name)} AS c${at}`)}`,
  )
  return new Map(names.map((name, at) => [name, row?.[`c${at}`] as string]))
}

function collationOf(table: string, name: string): string {
  const sample = `SELECT t.${quote(name)} AS x FROM ${quote(table)} AS t WHERE 0 UNION ALL SELECT 'a' LIMIT 1 OFFSET 0`
  return `(SELECT iif(x = 'A', 'NOCASE', iif(x = 'a ', 'RTRIM', 'BINARY')) FROM (${sample}))`
}
