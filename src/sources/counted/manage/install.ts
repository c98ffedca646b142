import { quote } from '../../sql/engines/standard.ts'
import type { Declaration } from '../declaration.ts'
import { objectsOfLayout1 } from '../layout-1.ts'
import { inspect } from '../schema/inspect.ts'
import type { Sizes } from '../triggers/counts-table.ts'
import { staleness } from './check.ts'
import type { Connection, Database } from './connect.ts'
import { connect } from './connect.ts'
import type { SchemaObject } from './installed.ts'
import { dropAll, isTableTrigger, readInstalled, readState } from './installed.ts'
import type { Plan } from './plan.ts'
import { createAll, demandSameTable, toPlan } from './plan.ts'

const MAX_ATTEMPTS = 10

const objectsOf = ({ tables, triggers }: Plan): SchemaObject[] => [
  ...tables.map(({ name }) => ({ type: 'table', name })),
  ...triggers.map(({ name }) => ({ type: 'trigger', name })),
]

/** For one transaction. It drops all that it creates, since the database may have changed since it was read. */
const replaceAll = (plan: Plan, installed: readonly SchemaObject[]): string[] => [
  demandSameTable(plan.table),
  ...dropAll([...objectsOf(plan), ...installed]),
  ...createAll(plan, plan.mark),
]

/**
 * For no transaction. Another installation may be about to create a trigger that names one of the tables, and
 * writes would fail if that table had been dropped. So a table that is no longer needed is only emptied.
 */
function replaceInSteps(plan: Plan, installed: readonly SchemaObject[], mark: string): string[] {
  const { prefix } = plan.table
  const planned = new Map(plan.tables.map(({ name, definition }) => [name, definition]))
  const isSpare = ({ name }: SchemaObject): boolean =>
    !planned.has(name) && ['counts_', 'replaced_'].some((kind) => name.startsWith(prefix + kind))
  // A counts table differs from its plan after a change of collation, and then it has to go.
  const isReused = ({ name, sql }: SchemaObject): boolean =>
    sql === `CREATE TABLE ${quote(name)} ${planned.get(name)}`
  const tables = installed.filter(({ type }) => type === 'table')
  const spare = tables.filter(isSpare)
  const kept = [...spare, ...tables.filter(isReused)]
  return [
    demandSameTable(plan.table),
    ...dropAll(installed.filter((object) => !kept.includes(object))),
    ...spare.map(({ name }) => `DELETE FROM ${quote(name)}`),
    ...createAll(plan, mark),
  ]
}

/** Installations that overlap can spoil each other's work. The one that began or failed last tries again. */
async function installInSteps({ read, write }: Connection, plan: Plan): Promise<void> {
  const { table } = plan
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const mark = `${plan.mark} ${crypto.randomUUID().slice(0, 8)}`
    const statements = replaceInSteps(plan, await readInstalled(read, table), mark)
    await write(statements).catch(async (error: unknown) => {
      // The error may be that SQLite cannot compile the triggers, and then they would fail every write.
      await write(dropAll(objectsOf(plan).filter(isTableTrigger))).catch(() => {})
      throw error
    })
    const state = await readState(read, table, [])
    const isLeftToAnother = state && !state.finished && state.mark !== mark
    if (state?.current || isLeftToAnother) return
  }
  throw new Error(
    `with-pagination: other changes to ${quote(table.table)} kept interrupting install. Run it again.`,
  )
}

export async function install(db: Database, declaration: Declaration, sizes: Sizes): Promise<void> {
  const connection = connect(db)
  const { read, write, atomic } = connection
  const plan = toPlan(await inspect(read, declaration), sizes)
  const installed = await readInstalled(read, declaration)
  if (!(await staleness(read, plan, installed))) return
  return atomic ? write(replaceAll(plan, installed)) : installInSteps(connection, plan)
}

export async function installSql(db: Database, declaration: Declaration, sizes: Sizes): Promise<string> {
  const { read } = connect(db)
  const plan = toPlan(await inspect(read, declaration), sizes)
  // The file may run on another database, which may still have layout 1.
  const installed = [...objectsOfLayout1(declaration), ...(await readInstalled(read, declaration))]
  return replaceAll(plan, installed)
    .map((sql) => `${sql};\n`)
    .join('')
}

export async function remove(db: Database, declaration: Declaration): Promise<void> {
  const { read, write } = connect(db)
  await write(dropAll(await readInstalled(read, declaration)))
}
