// What is in the database now.

import { quote } from '../../sql/engines/standard.ts'
import type { Counter, Declaration } from '../declaration.ts'
import { fold } from '../declaration.ts'
import { isCurrent, stateOf } from '../state.ts'
import type { Read } from './connect.ts'

export interface SchemaObject {
  type: string
  name: string
  /** The table that a trigger is on. */
  on?: string
  /** The CREATE statement of a table. */
  sql?: string
}

export interface State {
  mark: string
  finished: number
  current: number
}

const TRIGGER_SUFFIX = /(?:before|after|watch|count)_(?:insert|update|delete)$/

/** Whether it is a trigger on the user's table. These name our other objects, and nothing names them. */
export const isTableTrigger = ({ type, name }: SchemaObject): boolean =>
  type === 'trigger' && TRIGGER_SUFFIX.test(name)

/** What is installed for this table in any layout, also under a name that the table had before. */
export async function readInstalled(read: Read, { table, prefix }: Declaration): Promise<SchemaObject[]> {
  const all = await read<Required<SchemaObject>>(
    `SELECT type, name, tbl_name AS "on", iif(type = 'table', sql, '') AS sql FROM sqlite_master WHERE name GLOB '_page_*'`,
  )
  const onTable = all.filter((object) => isTableTrigger(object) && fold(object.on) === fold(table))
  const prefixes = [prefix, ...onTable.map(({ name }) => name.replace(TRIGGER_SUFFIX, ''))]
  return all.filter(({ name }) => prefixes.some((start) => name.startsWith(start)))
}

export const hasAll = (objects: readonly SchemaObject[], names: readonly string[]): boolean =>
  names.every((name) => objects.some((object) => object.name === name))

export async function readState(
  read: Read,
  declaration: Declaration,
  counters: readonly Counter[],
): Promise<State | undefined> {
  const current = isCurrent(declaration, counters)
  const [state] = await read<State>(
    `SELECT mark, objects NOTNULL AS finished, ${current} AS current FROM ${quote(stateOf(declaration))}`,
  )
  return state
}

/** Drops the objects in an order that lets a write come between any two statements. */
export function dropAll(objects: readonly SchemaObject[]): string[] {
  const triggers = objects.filter(({ type }) => type === 'trigger')
  // The newest table goes first, since it may refer to an older one.
  const ordered = [...triggers.filter(isTableTrigger), ...triggers, ...objects.toReversed()]
  return [...new Set(ordered.map(({ type, name }) => `DROP ${type.toUpperCase()} IF EXISTS ${quote(name)}`))]
}
