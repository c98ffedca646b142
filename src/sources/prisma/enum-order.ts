// Prisma has no `lt` or `gt` for an enum or a boolean, so a range becomes a list of values.

import { cursorExpired } from '../keyset/position.ts'
import type { Delegate, Path, Schema } from './schema.ts'

export const hasFewValues = ({ enums }: Schema, { field }: Path): boolean =>
  field.type === 'Boolean' || enums.has(field.type)

/**
 * The field's values, in the order that the database sorts them. That need not be the schema's, because a
 * migration adds a value at the end of PostgreSQL's enum, wherever the schema has it.
 */
export async function valuesInOrder(
  root: Delegate,
  schema: Schema,
  { model, field }: Path,
  needed: unknown,
): Promise<unknown[]> {
  const stored = schema.enums.get(field.type)
  if (!stored) return [false, true]
  const declared = [...stored.keys()]
  if (schema.provider === 'sqlite')
    return declared.sort((one, other) => (`${stored.get(one)}` < `${stored.get(other)}` ? -1 : 1))

  const delegate = root.$parent[model.replace(/^./, (letter) => letter.toLowerCase())] as Delegate
  const groups = await delegate.groupBy({ by: [field.name], orderBy: { [field.name]: 'asc' } })
  const inUse: unknown[] = groups.flatMap((group) => group[field.name] ?? [])
  if (inUse.includes(needed)) return inUse
  // No row has the value, so only the schema can place it, and only if the database agrees with the schema.
  if (`${declared.filter((value) => inUse.includes(value))}` !== `${inUse}`) throw cursorExpired()
  return declared
}
