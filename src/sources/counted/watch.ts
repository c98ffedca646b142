// OR REPLACE removes rows without firing a delete trigger. So before a write, any row that it collides
// with goes on a watch list, and afterwards the leaves of those that have gone are counted too. The write
// may instead be ignored, and then no trigger tidies up, so the list keeps only its latest entries.

import { quote, unionAll } from '../sql/fragments.ts'
import type { Declaration } from './declaration.ts'
import { countedColumns, fold } from './declaration.ts'
import type { Column, Table, Unique } from './inspect.ts'
import { and } from './places.ts'
import { stateOf } from './trust.ts'

export const watchOf = ({ prefix }: Declaration): string => quote(`${prefix}watch`)

export const field = (row: string, name: string): string => `${row}.${quote(name)}`

export const differ = (names: readonly string[], one: string, other: string): string =>
  `(${names.map((name) => `${field(one, name)} IS NOT ${field(other, name)} COLLATE BINARY`).join(' OR ')})`

export const sameKey = ({ key }: Table, one: string, other: string): string =>
  and(...key.map((name) => `${field(one, name)} = +${field(other, name)}`))

/** The watched row's key finds no row, or with `values`, none that is still in the same place. */
export function isGone(table: Table, watched: string, values: readonly string[]): string {
  const unmoved = values.length > 0 ? ` AND NOT ${differ(values, 'paged', watched)}` : ''
  return `NOT EXISTS (SELECT 1 FROM ${quote(table.table)} AS paged WHERE ${sameKey(table, 'paged', watched)}${unmoved})`
}

/** The columns that a unique index may depend on. */
function columnsIn({ columns }: Table, { parts, where }: Unique): Column[] {
  const sql = [...parts.map((part) => part.sql), where].join()
  const all = [...columns.values()]
  const named = all.filter(({ name }) => fold(sql).includes(fold(name).replace(/["'`].*/, '')))
  // SQLite computes a generated column for a BEFORE trigger from only those columns that the trigger names.
  return named.some(({ generated }) => generated) ? all : named
}

/** The rows that the new one collides with in a unique index. */
function collisions(table: Table, unique: Unique, updating: boolean): string {
  const { parts, where } = unique
  const name = quote(table.table)
  const used = columnsIn(table, unique)
  const values = used.map(
    ({ name, fallback }) =>
      `${fallback ? `coalesce(${field('NEW', name)}, ${fallback})` : field('NEW', name)} AS ${quote(name)}`,
  )
  const names = used.map((column) => column.name)
  if (parts[0]?.sql === '"_rowid_"') {
    values.push('NEW._rowid_ AS _rowid_')
    names.push('_rowid_')
  }
  const tests = parts.map(
    ({ sql, collation }) =>
      `(${sql}) = (SELECT +(${sql}) FROM (SELECT ${values})) COLLATE ${quote(collation)}`,
  )
  if (where) tests.push(`(${where})`)
  if (updating) tests.push(differ(names, 'OLD', 'NEW'), `(${sameKey(table, name, 'OLD')}) IS NOT 1`)
  return `SELECT ${countedColumns(table).map((column) => field(name, column))} FROM ${name} WHERE ${and(...tests)}`
}

/**
 * OR REPLACE puts a NOT NULL column's default in place of a NULL, but only after a BEFORE trigger has seen the
 * generated columns. If one of those is unique, the row that goes cannot be known, so the counts are given up.
 */
function giveUp(table: Table): string[] {
  const used = table.uniques.flatMap((unique) => columnsIn(table, unique))
  const defaulted = [...new Set(used)].filter(({ fallback }) => fallback)
  if (defaulted.length === 0 || !used.some(({ generated }) => generated)) return []
  return [
    `DELETE FROM ${stateOf(table)} WHERE ${defaulted.map(({ name }) => `${field('NEW', name)} IS NULL`).join(' OR ')}`,
  ]
}

export function watch(table: Table, updating: boolean): string[] {
  const names = countedColumns(table)
  const rows = unionAll(table.uniques.map((unique) => collisions(table, unique, updating)))
  // A row that is replaced by its like needs no watching, unless one of the user's triggers may move it first.
  const needed = table.hasOwnTriggers
    ? '1'
    : `EXISTS (SELECT 1 FROM (${rows}) AS other WHERE ${differ(names, 'other', 'NEW')})`
  const list = watchOf(table)
  return [
    `INSERT INTO ${list} SELECT DISTINCT NULL, ${names.map((name) => `${quote(name)} COLLATE BINARY`)} FROM (${rows}) WHERE ${needed}`,
    `DELETE FROM ${list} WHERE _page_entry <= (SELECT max(_page_entry) FROM ${list}) - ${8 * table.uniques.length}`,
    ...giveUp(table),
  ]
}
