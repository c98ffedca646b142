// Reads what the triggers must know about the user's table, and refuses a declaration that cannot work.

import { quote } from '../../sql/engines/standard.ts'
import { onOneLine } from '../../sql/statements/scan.ts'
import type { Counter, Declaration } from '../declaration.ts'
import { columnsOf, countedColumns, fold } from '../declaration.ts'
import type { Read } from '../manage/connect.ts'
import type { Columns } from './columns.ts'
import { readCollations, readColumns } from './columns.ts'
import { isOnTable } from './definitions.ts'
import type { Index, Ordering } from './indexes.ts'
import { makesUnique, ROWID, readIndexes, serves } from './indexes.ts'
import type { Unique } from './uniques.ts'
import { indexUnique, rowidUnique } from './uniques.ts'

export interface Table extends Declaration, Ordering {
  columns: Columns
  uniques: Unique[]
  hasRowid: boolean
  hasOwnTriggers: boolean
  /** A unique constraint says ON CONFLICT REPLACE. */
  replacesByDefault: boolean
  /** The CREATE statements of the table, of its unique indexes and of the indexes that the counters read. */
  definitions: string[]
}

/** The table cannot be counted as it is declared. */
export class Refusal extends TypeError {
  constructor(table: string, problem: string) {
    super(`with-pagination: the table ${quote(table)} cannot be counted: ${problem}`)
  }
}

/** The index that a counter reads. The order of the rowid needs none. */
function indexFor(table: string, counter: Counter, indexes: readonly Index[], ordering: Ordering): Index[] {
  const { rowid } = ordering
  if (counter.group.length === 0 && counter.order[0] === rowid) return []
  const found = indexes.find((index) => serves(index, counter, ordering))
  if (found) return [found]
  const names = columnsOf(counter).filter((name, at, all) => name !== rowid || at < all.length - 1)
  const create = `CREATE INDEX ${quote([table, ...names].join('_'))} ON ${quote(table)} (${names.map(quote).join(', ')})`
  throw new Refusal(table, `it needs a matching index: ${create}`)
}

export async function inspect(read: Read, declaration: Declaration): Promise<Table> {
  const { table, key, counters } = declaration
  const objects = await read<{ type: string; name: string; sql: string }>(
    `SELECT type, name, sql FROM sqlite_master WHERE ${isOnTable(declaration)}`,
  )
  const created = objects.find(({ type }) => type === 'table')
  if (!created?.sql.startsWith('CREATE TABLE'))
    throw new Refusal(table, 'there is no ordinary table of that name')

  const columns = await readColumns(read, table, created.sql)
  const counted = countedColumns(declaration)
  const missing = counted.find((name) => !columns.has(name))
  if (missing) throw new Refusal(table, `it has no column ${quote(missing)}`)

  const indexes = await readIndexes(read, table)
  const primary = indexes.find((index) => index.primary)
  const alias = primary ? undefined : [...columns.values()].find(({ isPrimary }) => isPrimary)
  const ordering = {
    collations: await readCollations(read, table, counted),
    rowid: alias && fold(alias.name),
  }
  if (!key.includes(ordering.rowid ?? '') && !indexes.some((index) => makesUnique(index, key, ordering)))
    throw new Refusal(table, `no primary key or unique index makes the key (${key}) unique`)

  const hasRowid = !primary || primary.parts.some(({ cid }) => cid === ROWID)
  const unique = indexes.filter((index) => index.unique)
  const needed = new Set([
    ...unique,
    ...counters.flatMap((counter) => indexFor(table, counter, indexes, ordering)),
  ])
  return {
    ...declaration,
    ...ordering,
    columns,
    uniques: [
      ...(hasRowid ? [rowidUnique(created.name, alias)] : []),
      ...unique.map((index) => indexUnique(created.name, index, columns)),
    ],
    hasRowid,
    hasOwnTriggers: objects.some(({ type, name }) => type === 'trigger' && !name.startsWith('_page_')),
    replacesByDefault: /(?<!NULL\s*)\bON\s+CONFLICT\s+REPLACE/i.test(onOneLine(created.sql)),
    definitions: [created.sql, ...[...needed].flatMap(({ definition }) => definition ?? [])],
  }
}
