import { demand } from '../../contract/demand.ts'
import type { D1Like } from '../d1.ts'
import { literal, quote } from '../sql/fragments.ts'
import type { RunSql } from '../sql/from-sql.ts'
import type { Declaration } from './declaration.ts'
import { findDrift } from './drift.ts'
import { fillRanges } from './fill.ts'
import type { Read, Table } from './inspect.ts'
import { inspect } from './inspect.ts'
import type { Sizes } from './ranges.ts'
import { createRanges } from './ranges.ts'
import { createTriggers } from './triggers.ts'
import { createState, isTrusted, STALE } from './trust.ts'
/** A D1 binding, or a function like the one that `fromSql` takes. */
export type Database = D1Like | RunSql

interface Connection {
  read: Read
  /** As one transaction, where the database has batches. */
  write(statements: readonly string[]): Promise<void>
  atomic: boolean
}

/** A driver can be set to give every integer as a bigint. */
const withNumbers = (row: unknown): unknown =>
  Object.fromEntries(
    Object.entries(row as object).map(([name, value]) => [
      name,
      typeof value === 'bigint' ? Number(value) : value,
    ]),
  )

function connect(db: Database): Connection {
  if (typeof db === 'function') {
    return {
      read: async <Result>(sql: string) => (await db(sql, [])).map(withNumbers) as Result[],
      async write(statements: readonly string[]): Promise<void> {
        for (const sql of statements) await db(sql, [])
      },
      atomic: false,
    }
  }
  demand(typeof db?.batch === 'function', 'db', 'a D1 binding, or a function (sql, params) => rows', db)
  const batch = (statements: readonly string[]): Promise<{ results: unknown }[]> =>
    db.batch(statements.map((sql) => db.prepare(sql).bind()))
  return {
    read: async <Result>(sql: string) => (await batch([sql]))[0]?.results as Result[],
    async write(statements: readonly string[]): Promise<void> {
      if (statements.length > 0) await batch(statements)
    },
    atomic: true,
  }
}

interface Installed {
  type: string
  name: string
  sql: string
}

/** What is installed for this table, in an order in which it can be dropped while the table is in use. */
async function installed(read: Read, { prefix }: Declaration): Promise<Installed[]> {
  const found = await read<Installed>(
    `SELECT type, name, sql FROM sqlite_master WHERE instr(name, ${literal(prefix)}) = 1`,
  )
  const turn = ({ name, type }: Installed): number => {
    if (/^(?:watch|count)_/.test(name.slice(prefix.length))) return 1
    return type === 'trigger' ? 2 : 3
  }
  return found.sort((one, other) => turn(one) - turn(other))
}

const drop = ({ type, name }: Installed): string => `DROP ${type.toUpperCase()} IF EXISTS ${quote(name)}`

const creations = (table: Table, sizes: Sizes): string[] => [
  ...table.counters.flatMap((counter) => createRanges(table, counter, sizes)),
  ...createTriggers(table, sizes),
]

/** Writes can come between any two of these. The triggers leave an unfilled counter alone, and readers wait for the last. */
function installation(table: Table, sizes: Sizes, old: readonly Installed[]): string[] {
  const { first, last } = createState(table)
  const fills = table.counters.map((counter) => fillRanges(table, counter, sizes))
  return [...old.map(drop), ...first, ...creations(table, sizes), ...fills, last]
}

/** Why what is installed does not serve this declaration, short of counting. */
async function staleness(
  read: Read,
  table: Table,
  objects: readonly Installed[],
): Promise<string | undefined> {
  const has = (name: string): boolean => objects.some((object) => object.name === name)
  if (!has(`${table.prefix}state`)) return 'The counts are not installed.'
  const [row] = await read<{ trusted: number }>(`SELECT ${isTrusted(table)} AS trusted`)
  if (!row?.trusted) return STALE
  const counters = objects.filter(({ type }) => type === 'view')
  const same = counters.length === table.counters.length && table.counters.every(({ name }) => has(name))
  return same ? undefined : 'The declared indexes are not the installed ones.'
}

export async function install(db: Database, declaration: Declaration, sizes: Sizes): Promise<void> {
  const { read, write, atomic } = connect(db)
  const table = await inspect(read, declaration)
  const old = await installed(read, table)
  if (!(await staleness(read, table, old))) return
  try {
    await write(installation(table, sizes, old))
  } catch (error) {
    if (!atomic) await remove(db, declaration).catch(() => {})
    throw error
  }
}

export async function installSql(db: Database, declaration: Declaration, sizes: Sizes): Promise<string> {
  const { read } = connect(db)
  const table = await inspect(read, declaration)
  // The file may run on another database, and more than once, so it drops all that it is about to create.
  const planned = [...createState(table).first, ...creations(table, sizes)].flatMap((sql): Installed[] => {
    const [, type, name] = /^CREATE (\w+) "((?:[^"]|"")*)"/.exec(sql) ?? []
    return type && name ? [{ type, name: name.replaceAll('""', '"'), sql }] : []
  })
  const statements = installation(table, sizes, [...(await installed(read, table)), ...planned.reverse()])
  return [...new Set(statements)].map((sql) => `${sql};\n`).join('')
}

export async function remove(db: Database, declaration: Declaration): Promise<void> {
  const { read, write } = connect(db)
  await write((await installed(read, declaration)).map(drop))
}

export async function findProblems(db: Database, declaration: Declaration): Promise<string[]> {
  const { read } = connect(db)
  const table = await inspect(read, declaration).catch((error: unknown) => {
    if (error instanceof TypeError && error.message.includes('cannot be counted')) return error.message
    throw error
  })
  if (typeof table === 'string') return [table]
  const stale = await staleness(read, table, await installed(read, table))
  if (stale) return [`${stale} Run install.`]
  const problems: string[] = []
  for (const counter of table.counters) {
    const [row] = await read<{ wrong: number }>(findDrift(table, counter))
    const columns = [...counter.group, ...counter.order].join(', ')
    if (row?.wrong) problems.push(`The counts by (${columns}) are wrong. Run remove, and then install.`)
  }
  return problems
}
