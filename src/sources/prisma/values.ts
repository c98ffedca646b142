// Which values a field can be compared with. Prisma would cut a fraction off an integer and take a number for a
// date, and PostgreSQL would abort the user's transaction for text that is no uuid.

import { invalid } from '../../contract/error.ts'
import type { FilterValue } from '../../contract/filter.ts'
import { postgresReads } from '../filter/postgres-input.ts'
import type { Field, Schema } from './schema.ts'

const TYPES: Record<string, (value: unknown) => unknown> = {
  String: (value) => typeof value === 'string' && !value.includes('\0'),
  Boolean: (value) => typeof value === 'boolean',
  DateTime: (value) => value instanceof Date && /^(?!0000)\d{4}-/.test(value.toJSON()),
  Int: (value) => Number.isSafeInteger(value),
  BigInt: (value) =>
    typeof value === 'bigint' ? value === BigInt.asIntN(64, value) : Number.isSafeInteger(value),
  Float: (value) => Number.isFinite(value),
  Decimal: (value) => /\d/.test(`${value}`) && postgresReads('numeric', `${value}`),
}

/** PostgreSQL's name for a native type, or for the one that a Prisma type has by default. */
const POSTGRES_TYPES: Record<string, string> = {
  Int: 'integer',
  Integer: 'integer',
  SmallInt: 'smallint',
  Real: 'real',
  Uuid: 'uuid',
  Inet: 'inet',
}

/** Whether a cursor can hold the value, and Prisma can compare the field with it. It cannot for bytes or JSON. */
export function fits({ enums, isPostgres }: Schema, { type, nativeType }: Field, value: unknown): boolean {
  const isOfType = enums.get(type)?.labels.has(`${value}`) ?? TYPES[type]?.(value)
  const stored = isPostgres && POSTGRES_TYPES[nativeType ?? type]
  return !!isOfType && (!stored || postgresReads(stored, `${value}`) !== false)
}

export const unfitValue = ({ name, type, nativeType = type }: Field, value: unknown): Error =>
  invalid(name, `of the type ${nativeType}`, value, 'invalid_filter')

/** The value as Prisma takes it. */
export function checked(schema: Schema, field: Field, given: FilterValue): unknown {
  const isDigits = typeof given !== 'object' && /^-?\d+$/.test(`${given}`)
  const value = isDigits && /^(?:Int|Float)$/.test(field.type) ? Number(given) : given
  if (!fits(schema, field, value)) throw unfitValue(field, given)
  return field.type === 'Decimal' ? `${value}`.trim() : value
}
