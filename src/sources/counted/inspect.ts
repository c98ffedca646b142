// Reads what the triggers must know about the user's table, and refuses a declaration that cannot work.

import { literal, quote } from '../sql/fragments.ts'
import { onOneLine, outerTokens } from '../sql/scan.ts'
import type { Counter, Declaration } from './declaration.ts'
import { countedColumns, fold } from './declaration.ts'

/** Runs one statement that has no parameters. */
export type Read = <Result>(sql: string) => Promise<Result[]>

export interface Column {
  name: string
  nullable: boolean
  /** What OR REPLACE puts in place of a NULL. */
  fallback: string | undefined
  generated: boolean
}

/** A way in which OR REPLACE can find a row to remove. */
export interface Unique {
  /** Columns, or expressions over them. */
  parts: { sql: string; collation: string }[]
  /** The condition of a partial index. */
  where: string | undefined
}

export interface Table extends Declaration {
  columns: Map<string, Column>
  collations: Map<string, string>
  uniques: Unique[]
  hasOwnTriggers: boolean
  /** The CREATE statements of the table and of its unique indexes. */
  definitions: string[]
}

interface IndexPart {
  cid: number
  name: string | null
  desc: number
  coll: string
  key: number
}

interface Index {
  unique: boolean
  partial: boolean
  primary: boolean
  sql: string | undefined
  parts: IndexPart[]
}

const ROWID = -1

function refuse(table: string, problem: string): never {
  throw new TypeError(`with-pagination: the table ${quote(table)} cannot be counted: ${problem}`)
}

/** No pragma gives a column's collation, so this sees how each column compares. */
async function collationsOf(
  read: Read,
  table: string,
  names: readonly string[],
): Promise<Map<string, string>> {
  const tests = names.map((name, at) => {
    const sample = `SELECT t.${quote(name)} AS x FROM ${quote(table)} AS t WHERE 0 UNION ALL SELECT 'a' LIMIT 1 OFFSET 0`
    return `(SELECT iif(x = 'A', 'NOCASE', iif(x = 'a ', 'RTRIM', 'BINARY')) FROM (${sample})) AS c${at}`
  })
  const [row] = await read<Record<string, string>>(`SELECT ${tests}`)
  return new Map(names.map((name, at) => [name, row?.[`c${at}`] as string]))
}

function toUnique({ sql = '', parts }: Index): Unique {
  const line = onOneLine(sql)
  const list = outerTokens(line).find(({ text }) => text.startsWith('('))
  const inner = list?.text.slice(1, -1) ?? ''
  const ends = [
    0,
    ...outerTokens(inner).flatMap(({ text, end }) => (text === ',' ? end : [])),
    inner.length + 1,
  ]
  const expression = (at: number): string =>
    inner.slice(ends[at], (ends[at + 1] as number) - 1).replace(/\b(?:asc|desc)\s*$/i, '')
  return {
    parts: parts
      .filter(({ key }) => key)
      .map(({ name, coll }, at) => ({ sql: name === null ? expression(at) : quote(name), collation: coll })),
    where: line.slice(list?.end).match(/^\s*where\b(.*)/is)?.[1],
  }
}

/** Whether an index holds the group's columns, in any order, and then the order's, all in one direction. */
function serves(
  { parts, partial }: Index,
  { group, order }: Counter,
  collations: Map<string, string>,
  rowid: string | undefined,
): boolean {
  const names = parts.map(({ cid, name, coll }) => {
    if (cid === ROWID) return rowid
    return name !== null && collations.get(fold(name)) === coll.toUpperCase() ? fold(name) : undefined
  })
  const sorted = parts.slice(group.length, group.length + order.length)
  return (
    !partial &&
    group.every((name) => names.slice(0, group.length).includes(name)) &&
    order.every((name, at) => names[group.length + at] === name) &&
    sorted.every(({ desc }) => desc === sorted[0]?.desc)
  )
}

async function indexesOf(read: Read, table: string): Promise<Index[]> {
  const rows = await read<
    IndexPart & { id: number; only: number; partial: number; origin: string; sql: string | null }
  >(
    'SELECT list.seq AS id, list."unique" AS only, list.partial, list.origin, part.*, ' +
      "(SELECT sql FROM sqlite_master WHERE type = 'index' AND name = list.name) AS sql " +
      `FROM pragma_index_list(${literal(table)}) AS list, pragma_index_xinfo(list.name) AS part ORDER BY list.name, part.seqno`,
  )
  const indexes = new Map<number, Index>()
  for (const { id, only, partial, origin, sql, ...part } of rows) {
    const index = indexes.get(id) ?? {
      unique: !!only,
      partial: !!partial,
      primary: origin === 'pk',
      sql: sql ?? undefined,
      parts: [],
    }
    indexes.set(id, { ...index, parts: [...index.parts, part] })
  }
  return [...indexes.values()]
}

export async function inspect(read: Read, declaration: Declaration): Promise<Table> {
  const { table, key, counters, prefix } = declaration
  const objects = await read<{ type: string; name: string; sql: string }>(
    `SELECT type, name, sql FROM sqlite_master WHERE tbl_name = ${literal(table)} COLLATE NOCASE`,
  )
  const created = objects.find(({ type }) => type === 'table')?.sql
  if (!created?.startsWith('CREATE TABLE')) refuse(table, 'there is no ordinary table of that name')

  const info = await read<{
    name: string
    required: number
    fallback: string | null
    pk: number
    hidden: number
  }>(
    `SELECT name, "notnull" AS required, dflt_value AS fallback, pk, hidden FROM pragma_table_xinfo(${literal(table)})`,
  )
  const indexes = await indexesOf(read, table)
  const primary = indexes.find((index) => index.primary)
  const alias = primary ? undefined : info.find(({ pk }) => pk)
  const rowid = alias && fold(alias.name)
  const columns = new Map(
    info.map(({ name, required, fallback, hidden }): [string, Column] => [
      fold(name),
      {
        name,
        nullable: !required && name !== alias?.name,
        fallback: required && fallback ? onOneLine(fallback) : undefined,
        generated: !!hidden,
      },
    ]),
  )

  const counted = countedColumns(declaration)
  for (const name of counted) if (!columns.has(name)) refuse(table, `it has no column ${quote(name)}`)
  const collations = await collationsOf(read, table, counted)
  const isKey = ({ unique, partial, parts }: Index): boolean =>
    unique &&
    !partial &&
    parts.every(
      ({ key: isPart, name, coll }) =>
        !isPart ||
        (key.includes(fold(name ?? '')) &&
          ['BINARY', coll.toUpperCase()].includes(collations.get(fold(name ?? '')) as string)),
    )
  if (!key.includes(rowid ?? '') && !indexes.some(isKey))
    refuse(table, `no primary key or unique index makes the key (${key}) unique`)
  for (const counter of counters) {
    const byRowid = counter.group.length === 0 && counter.order[0] === rowid
    if (byRowid || indexes.some((index) => serves(index, counter, collations, rowid))) continue
    const names = [...counter.group, ...counter.order].filter(
      (name, at, all) => name !== rowid || at < all.length - 1,
    )
    refuse(
      table,
      `it needs a matching index: CREATE INDEX ${quote([table, ...names].join('_'))} ON ${quote(table)} (${names.map(quote).join(', ')})`,
    )
  }

  const hasRowid = !primary || primary.parts.some(({ cid }) => cid === ROWID)
  const byRowid: Unique = {
    parts: [{ sql: quote(rowid ?? '_rowid_'), collation: 'BINARY' }],
    where: undefined,
  }
  const uniques = indexes.filter(({ unique }) => unique)
  return {
    ...declaration,
    columns,
    collations,
    uniques: [...(hasRowid ? [byRowid] : []), ...uniques.map(toUnique)],
    hasOwnTriggers: objects.some(({ type, name }) => type === 'trigger' && !name.startsWith(prefix)),
    definitions: [created, ...uniques.flatMap(({ sql }) => sql ?? [])],
  }
}
