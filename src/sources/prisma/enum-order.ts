// Prisma has no `lt` or `gt` for an enum or a boolean, so a range becomes a list of values.

import type { Model } from './model.ts'
import type { Enum, Field, Schema } from './schema.ts'

export const hasFewValues = ({ enums }: Schema, { type }: Field): boolean =>
  type === 'Boolean' || enums.has(type)

/** It reads the catalogue and no table. Several schemas can each have a type of one name. */
const LABELS = `SELECT enumlabel::text AS label FROM pg_catalog.pg_enum WHERE enumtypid = (
  SELECT t.oid FROM pg_catalog.pg_type t JOIN pg_catalog.pg_namespace n ON n.oid = t.typnamespace
  WHERE t.typname::text = $1 AND t.typtype = 'e'
  ORDER BY n.nspname::text = $2 DESC, pg_catalog.pg_type_is_visible(t.oid) DESC LIMIT 1
) ORDER BY enumsortorder`

/** A migration adds a value at the end of PostgreSQL's enum, wherever the schema has it. */
async function labelsInOrder({ delegate, schema }: Model, type: Enum): Promise<string[]> {
  const declared = [...type.labels.values()]
  if (schema.provider === 'sqlite') return declared.sort()
  if (!schema.isPostgres) return declared
  const client = delegate.$parent
  const namespace = type.namespace ?? client._engineConfig?.adapter?.options?.schema ?? 'public'
  const rows = await client.$queryRawUnsafe(LABELS, type.storedName, namespace)
  return rows.map(({ label }) => `${label}`)
}

/** The field's values, in the order that the database sorts them. */
export async function valuesInOrder(model: Model, field: Field): Promise<unknown[]> {
  const type = model.schema.enums.get(field.type)
  if (!type) return [false, true]
  const labels = model.enumOrders.get(type) ?? labelsInOrder(model, type)
  model.enumOrders.set(type, labels)
  const names = new Map(Array.from(type.labels, ([name, label]) => [label, name]))
  return (await labels).flatMap((label) => names.get(label) ?? [])
}
