// The parts of a Prisma client that are used, spelt out so that no version of it is imported.

import { demand } from '../../contract/demand.ts'
import type { Enum, Path, Schema } from './schema.ts'
import { pathIn, toSchema } from './schema.ts'

interface Client {
  _engineConfig?: {
    inlineSchema?: string
    activeProvider?: string
    adapter?: { options?: { schema?: string } }
  }
  _globalOmit?: Record<string, Record<string, boolean | undefined> | undefined>
  $queryRawUnsafe(sql: string, ...params: unknown[]): Promise<Record<string, unknown>[]>
}

export interface Delegate {
  $name: string
  /** The client as it was before its last extension. So it must never be asked for rows. */
  $parent: Client & Record<string, unknown>
  findMany(query: object): Promise<unknown[]>
  count(query: object): Promise<number>
}

/** A model, for one request. */
export interface Model {
  delegate: Delegate
  schema: Schema
  /** Its client is certain to have no extension. Inside a transaction that cannot be told. */
  isPlain: boolean
  /** The fields that are declared as lists. */
  lists: readonly string[]
  /** The fields whose conditions an extension rewrites, once that is known. */
  rewritten?: readonly string[]
  /** Those that this request has needed so far. */
  enumOrders: Map<Enum, Promise<string[]>>
}

export const propertyOf = (model: string): string => model.replace(/^./, (letter) => letter.toLowerCase())

export function toModel(given: unknown, lists: readonly string[] = []): Model {
  const delegate = given as Delegate
  const { inlineSchema, activeProvider = '' } = delegate?.$parent?._engineConfig ?? {}
  const isModel = inlineSchema && typeof delegate.findMany === 'function'
  demand(isModel, 'model', 'a model of Prisma 7, such as prisma.post', given)
  return {
    delegate,
    schema: toSchema(inlineSchema, activeProvider),
    isPlain: delegate.$parent[propertyOf(delegate.$name)] === delegate,
    lists,
    enumOrders: new Map(),
  }
}

export const pathOf = ({ schema, delegate, lists }: Model, name: string): Path =>
  pathIn(schema, delegate.$name, name, lists.includes(name))

/** Whether the client's own `omit` option leaves this field out. */
export const clientOmits = ({ delegate }: Model, { model, field }: Path): boolean =>
  delegate.$parent._globalOmit?.[propertyOf(model)]?.[field.name] === true
