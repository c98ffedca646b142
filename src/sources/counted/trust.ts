// The counts are right only while the schema is as `install` left it. The state table holds what it was,
// and every read compares that with `sqlite_master`.

import { toHex, utf8 } from '../cursor.ts'
import { literal, quote } from '../sql/fragments.ts'
import type { Declaration } from './declaration.ts'
import type { Table } from './inspect.ts'
import { VERSION } from './ranges.ts'

export const stateOf = ({ prefix }: Declaration): string => quote(`${prefix}state`)

const onTable = ({ table }: Declaration): string => `tbl_name = ${literal(table)} COLLATE NOCASE`

/** Our triggers, the unique indexes, and any trigger that can stop ours from running after a write. */
function watchedObjects(declaration: Declaration): string {
  const ours = `instr(name, ${literal(declaration.prefix)}) = 1`
  const stops = "(sql LIKE '%AFTER%RAISE%(%IGNORE%' OR sql LIKE '%AFTER%RAISE%(%FAIL%')"
  return `FROM sqlite_master WHERE iif(type = 'trigger', ${ours} OR (${onTable(declaration)} AND ${stops}), ${onTable(declaration)} AND sql LIKE 'CREATE UNIQUE%')`
}

/** The triggers on our own tables, which no migration rewrites. */
const isInner = ({ prefix }: Declaration): string => `instr(tbl_name, ${literal(prefix)}) = 1`

export function isTrusted(declaration: Declaration): string {
  const unchanged = `${isInner(declaration)} OR instr(state.schema, sql || ';') > 0`
  const same = `SELECT count(*) = state.objects AND min(${unchanged}) ${watchedObjects(declaration)}`
  return `coalesce((SELECT (${same}) FROM ${stateOf(declaration)} AS state WHERE state.version = ${VERSION}), 0)`
}

/** The first of these fails unless the table is the one that the triggers were written for. */
export function createState(table: Table): { first: string[]; last: string } {
  const state = stateOf(table)
  const found = `SELECT count(*) = ${table.definitions.length} AND min(sql IN (${table.definitions.map(oneLineLiteral)})) FROM sqlite_master WHERE ${onTable(table)} AND (type = 'table' OR sql LIKE 'CREATE UNIQUE%')`
  const schema = `group_concat(iif(${isInner(table)}, '', sql || ';'), '')`
  return {
    first: [
      `CREATE TABLE ${state} (version, objects, schema, fits CONSTRAINT "the table differs from the one that this SQL was made for" CHECK (fits))`,
      `INSERT INTO ${state} (fits) ${found}`,
    ],
    last: `UPDATE ${state} SET (version, objects, schema, fits) = (SELECT ${VERSION}, count(*), ${schema}, (${found}) ${watchedObjects(table)})`,
  }
}

/** In hex, so that no line break, quote or comment in it can mislead a tool that splits SQL files. */
function oneLineLiteral(text: string): string {
  return `CAST(x'${toHex(utf8(text))}' AS TEXT)`
}

export const STALE =
  "The counts are stale, most likely because the table's triggers or unique indexes have changed."
