// Conditions on the rows of `sqlite_master`.

import { toHex, utf8 } from '../../cursor.ts'
import { literal } from '../../sql/engines/standard.ts'
import type { Declaration } from '../declaration.ts'

export const isOnTable = ({ table }: Declaration): string => `tbl_name = ${literal(table)} COLLATE NOCASE`

export const UNIQUE_INDEX = "sql LIKE 'CREATE UNIQUE%'"

// The same migration can reach two databases with other line ends and indentation.
const SPACES = [' ', '\t', '\r', '\n']

/** The object's SQL is one of these, apart from white space. */
export function isOneOf(definitions: readonly string[]): string {
  const stored = SPACES.reduce((sql, space) => `replace(${sql}, char(${space.charCodeAt(0)}), '')`, 'sql')
  const bare = definitions.map((sql) => SPACES.reduce((text, space) => text.replaceAll(space, ''), sql))
  // In hex, so that no quote or comment in them can mislead a tool that splits SQL files.
  return `${stored} IN (${bare.map((sql) => `CAST(x'${toHex(utf8(sql))}' AS TEXT)`)})`
}
