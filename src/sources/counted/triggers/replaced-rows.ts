// OR REPLACE removes rows without firing a delete trigger. So before a write, each row that it collides with
// is noted in a table of replaced rows. Afterwards the leaves of those that have gone are counted too.
//
// A write that is ignored must change nothing, or D1 would report a change. A BEFORE trigger cannot ask what
// will become of the write, but its statements run under the write's conflict clause. So a note has a NULL in
// a NOT NULL column that has a default. OR REPLACE fills in the default, and other writes skip the note.
//
// OR ABORT and OR FAIL raise an error at that NULL instead, and so does everything under an upsert's DO UPDATE.
// The column is therefore named after the error that the collision was about to raise. Where the write might
// yet succeed, the note has no NULL and is always written.

import { literal, quote } from '../../sql/engines/standard.ts'
import { unionAll } from '../../sql/statements/fragments.ts'
import { and } from '../boundaries.ts'
import { countedColumns, fold, hashOf } from '../declaration.ts'
import { isOneOf } from '../schema/definitions.ts'
import type { Table } from '../schema/inspect.ts'
import type { Unique } from '../schema/uniques.ts'
import { markStale } from '../state.ts'
import type { OwnTable } from './trigger.ts'
import { differ, fieldsOf } from './trigger.ts'

/** A note can outlast its write, so only this many are kept for each unique index. */
const NOTES_KEPT = 8

const errorsOf = ({ uniques }: Table): string[] => [...new Set(uniques.map(({ error }) => error))]

/** A note's own names for these counted columns. They stay valid when the user renames a column. */
const noteColumns = (table: Table, names: readonly string[]): string[] =>
  names.map((name) => `v${countedColumns(table).indexOf(name)}`)

export function replacedTable(table: Table): OwnTable {
  const conflict = table.replacesByDefault ? 'REPLACE' : 'IGNORE'
  const errors = errorsOf(table).map((error) => `${quote(error)} NOT NULL ON CONFLICT ${conflict} DEFAULT 1`)
  const definition = `(${[...noteColumns(table, countedColumns(table)), ...errors].join(', ')})`
  return { name: `${table.prefix}replaced_${hashOf(definition)}`, definition }
}

const replacedOf = (table: Table): string => quote(replacedTable(table).name)

export const notedValues = (table: Table, names: readonly string[], note = 'note'): string[] =>
  noteColumns(table, names).map((name) => `${note}.${name}`)

const areEqual = (one: readonly string[], other: readonly string[]): string =>
  and(...one.map((value, at) => `${value} = +${other[at]}`))

const fromNotedRow = (table: Table, note: string): string =>
  `FROM ${quote(table.table)} AS paged WHERE ${areEqual(fieldsOf('paged', table.key), notedValues(table, table.key, note))}`

/** No row has the note's key and its values of these columns. */
function isGone(table: Table, note: string, names: readonly string[]): string {
  const isSame = `NOT ${differ(fieldsOf('paged', names), notedValues(table, names, note))}`
  return `NOT EXISTS (SELECT 1 ${fromNotedRow(table, note)} AND ${isSame})`
}

/** The rest of a SELECT of the notes whose row has gone, or has changed in these columns. */
export const fromReplaced = (table: Table, names: readonly string[]): string =>
  `FROM ${replacedOf(table)} AS note WHERE ${isGone(table, 'note', names)}`

/** One of the user's triggers may move a noted row before it is replaced, so the note follows it. */
export function followKey(table: Table): string {
  const replaced = replacedOf(table)
  const [old, key] = [fieldsOf('OLD', table.key), fieldsOf('NEW', table.key)]
  const isNoted = areEqual(notedValues(table, table.key, replaced), old)
  const sets = noteColumns(table, table.key).map((name, at) => `${name} = ${key[at]}`)
  return `UPDATE ${replaced} SET ${sets} WHERE ${differ(old, key)} AND ${isNoted}`
}

/** Drops the notes of rows that have gone, and brings the others up to date. */
export function tidyReplaced(table: Table): string[] {
  const replaced = replacedOf(table)
  const names = countedColumns(table)
  const row = fromNotedRow(table, replaced)
  return [
    `DELETE FROM ${replaced} WHERE NOT EXISTS (SELECT 1 ${row})`,
    `UPDATE ${replaced} SET (${noteColumns(table, names)}) = (SELECT ${fieldsOf('paged', names)} ${row}) WHERE ${isGone(table, replaced, names)}`,
  ]
}

/** The rows that the new one may collide with in a unique index. Where it surely does, `error` numbers the error. */
function collisions(table: Table, unique: Unique, updating: boolean): string {
  const { parts, where, columns, isRowid } = unique
  const own = quote(table.table)
  const values = columns.map(({ name, fallback }) => {
    const value = `NEW.${quote(name)}`
    return `${fallback ? `coalesce(${value}, ${fallback})` : value} AS ${quote(name)}`
  })
  const ofNewRow = (sql: string): string => `(SELECT +(${sql}) FROM (SELECT ${values}) AS ${own})`
  const tests = parts.map(({ sql, collation }) => `(${sql}) = ${ofNewRow(sql)} COLLATE ${quote(collation)}`)
  if (where) tests.push(`(${where})`)
  if (updating) {
    const names = columns.map(({ name }) => name)
    const isSameRow = areEqual(fieldsOf(own, table.key), fieldsOf('OLD', table.key))
    // Keys that are NULL are not equal, so such a row is told from the others by its rowid.
    const isOther = table.hasRowid ? `${own}._rowid_ <> OLD._rowid_` : `(${isSameRow}) IS NOT 1`
    tests.push(differ(fieldsOf('OLD', names), fieldsOf('NEW', names)), isOther)
  }

  // Before an insert, a rowid that SQLite has yet to choose reads as -1.
  const isSure = isRowid ? 'NEW._rowid_ <> -1' : where && ofNewRow(where)
  const number = errorsOf(table).indexOf(unique.error) + 1
  const counted = fieldsOf(own, countedColumns(table)).map((value, at) => `${value} AS v${at}`)
  const error = isSure ? `iif(${isSure}, ${number}, NULL)` : number
  return `SELECT ${counted}, ${error} AS error FROM ${own} WHERE ${and(...tests)}`
}

/**
 * Whether a collision under OR ABORT is sure to be an error. It is not if a migration has dropped the index,
 * if a BEFORE trigger of the user's can clear the way, or if the write may be an upsert in one of their triggers.
 */
function collisionFails({ table, uniques }: Table): string {
  const indexes = uniques.flatMap(({ definition }) => definition ?? [])
  const interferes = and(
    "type = 'trigger' AND name NOT GLOB '_page_*'",
    `instr(lower(sql), ${literal(fold(table).replace(/["'`].*/s, ''))})`,
    "(sql LIKE '%ON%CONFLICT%DO%' OR sql NOT LIKE '%AFTER%')",
  )
  const found =
    indexes.length > 0 ? ` AND total(type = 'index' AND ${isOneOf(indexes)}) = ${indexes.length}` : ''
  return `(SELECT NOT max(${interferes})${found} FROM sqlite_master)`
}

/**
 * OR REPLACE puts a NOT NULL column's default in place of a NULL, but only after a BEFORE trigger has seen the
 * generated columns. If one of those is unique, the row that goes cannot be known, so the counts become stale.
 */
function staleAtDefault(table: Table): string[] {
  const inputs = table.uniques.flatMap(({ columns }) =>
    columns.some(({ generated }) => generated) ? columns : [],
  )
  const defaulted = [...new Set(inputs)].filter(({ fallback }) => fallback)
  if (defaulted.length === 0) return []
  return [markStale(table, defaulted.map(({ name }) => `NEW.${quote(name)} IS NULL`).join(' OR '))]
}

export function noteCollisions(table: Table, updating: boolean): string[] {
  const replaced = replacedOf(table)
  const names = countedColumns(table)
  const values = noteColumns(table, names)
  const rows = unionAll(table.uniques.map((unique) => collisions(table, unique, updating)))
  // A row that is replaced by its like needs no note, unless one of the user's triggers may move it first.
  const isNeeded = table.hasOwnTriggers
    ? '1'
    : `EXISTS (SELECT 1 FROM _page_rows WHERE NEW.${quote(table.key[0] as string)} = -1 OR ${differ(values, fieldsOf('NEW', names))})`
  const notes =
    `WITH _page_rows AS MATERIALIZED (${rows}) SELECT ${values}, min(error) * ${collisionFails(table)} AS error ` +
    `FROM _page_rows WHERE ${isNeeded} GROUP BY ${values.map((name) => `${name} COLLATE BINARY`)}`
  const errors = errorsOf(table).map((_, at) => `error IS NOT ${at + 1} OR NULL`)
  return [
    `INSERT INTO ${replaced} SELECT ${values}, ${errors} FROM (${notes})`,
    `DELETE FROM ${replaced} WHERE rowid <= (SELECT max(rowid) FROM ${replaced}) - ${NOTES_KEPT * table.uniques.length}`,
    ...staleAtDefault(table),
  ]
}
