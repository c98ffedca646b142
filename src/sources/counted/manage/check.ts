import { quote } from '../../sql/engines/standard.ts'
import { BRANCH, compares, isNearest, LEAF, orderOf } from '../boundaries.ts'
import type { Counter, Declaration } from '../declaration.ts'
import { columnsOf } from '../declaration.ts'
import { inLayout1, isCurrentInLayout1, stateInLayout1 } from '../layout-1.ts'
import type { Table } from '../schema/inspect.ts'
import { inspect, Refusal } from '../schema/inspect.ts'
import { countLeaf } from '../seek.ts'
import { explainStale, lostIndexes, NOT_INSTALLED, STALE, stateOf } from '../state.ts'
import type { Sizes } from '../triggers/counts-table.ts'
import type { Database, Read } from './connect.ts'
import { connect } from './connect.ts'
import type { SchemaObject } from './installed.ts'
import { hasAll, readInstalled, readState } from './installed.ts'
import type { Plan } from './plan.ts'
import { toPlan } from './plan.ts'

const OTHER_INDEXES = 'The declared indexes are not the installed ones.'

const namesOf = (objects: readonly { name: string }[]): string[] => objects.map(({ name }) => name)

/** Why what is installed does not serve this plan, as far as that can be told without counting. */
export async function staleness(
  read: Read,
  { table, tables, mark }: Plan,
  installed: readonly SchemaObject[],
): Promise<string | undefined> {
  if (!hasAll(installed, [stateOf(table)])) return NOT_INSTALLED
  if (!hasAll(installed, namesOf(table.counters))) return OTHER_INDEXES
  const state = await readState(read, table, table.counters)
  if (!state?.current) {
    const [row] = await read<{ lost: string }>(lostIndexes(table))
    return explainStale(row?.lost)
  }
  if (!state.mark.startsWith(mark)) return OTHER_INDEXES
  return hasAll(installed, namesOf(tables)) ? undefined : STALE
}

async function stalenessOfLayout1(
  read: Read,
  declaration: Declaration,
  counters: readonly Counter[],
  installed: readonly SchemaObject[],
): Promise<string | undefined> {
  if (!hasAll(installed, namesOf(counters))) return OTHER_INDEXES
  const [row] = await read<{ current: number }>(`SELECT ${isCurrentInLayout1(declaration)} AS current`)
  return row?.current ? undefined : STALE
}

/** Counts the ranges that are wrong, and the rows that are in none. */
function countWrong(table: Table, counter: Counter): string {
  const counts = quote(counter.name)
  const longest = `(SELECT coalesce(max(n), 0) + 1 FROM ${counts} WHERE level = ${LEAF})`
  const leaves = `SELECT count(*) FROM ${counts} WHERE level = ${LEAF} AND n <> ${countLeaf(table, counter, longest)}`
  // After the last branch, the end is a boundary beyond all others.
  const end = orderOf(counter, 'next').map((name) => `coalesce(${name}, 2)`)
  const sum = `SELECT total(n) FROM ${counts} WHERE ${compares(counter, '', LEAF, '>=', 'own')} AND (${orderOf(counter)}) < (${end})`
  const branches =
    `SELECT count(*) FROM ${counts} AS own LEFT JOIN ${counts} AS next ON ${isNearest(counter, 'next', BRANCH, '>', 'own')} ` +
    `WHERE own.level = ${BRANCH} AND own.n <> (${sum})`
  const missed = `(SELECT count(*) FROM ${quote(table.table)}) - (SELECT total(n) FROM ${counts} WHERE level = ${BRANCH})`
  return `SELECT (${leaves}) + (${branches}) + abs(${missed}) AS wrong`
}

async function problemsOf(read: Read, declaration: Declaration, sizes: Sizes): Promise<string[]> {
  const table = await inspect(read, declaration)
  const installed = await readInstalled(read, declaration)
  const isLayout1 = hasAll(installed, [stateInLayout1(declaration)])
  const counters = table.counters.map((counter) => (isLayout1 ? inLayout1(table, counter) : counter))
  const stale = isLayout1
    ? await stalenessOfLayout1(read, table, counters, installed)
    : await staleness(read, toPlan(table, sizes), installed)
  if (stale) return [`${stale} Run install.`]
  const problems: string[] = []
  for (const counter of counters) {
    const [row] = await read<{ wrong: number }>(countWrong(table, counter))
    const columns = columnsOf(counter).join(', ')
    if (row?.wrong) problems.push(`The counts by (${columns}) are wrong. Run remove, and then install.`)
  }
  return problems
}

export async function check(
  db: Database,
  declaration: Declaration,
  sizes: Sizes,
): Promise<{ ok: boolean; problems: string[] }> {
  const problems = await problemsOf(connect(db).read, declaration, sizes).catch((error: unknown) => {
    if (error instanceof Refusal) return [error.message]
    throw error
  })
  return { ok: problems.length === 0, problems }
}
