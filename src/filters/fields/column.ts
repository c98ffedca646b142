// Reads a field's type from a Drizzle column, by the members that 0.45 and 1.0 share, so that neither is imported.

import type { ListType } from '../field-types.ts'
import type { FieldType } from '../values.ts'

export interface DrizzleColumn {
  /** It exists only as a type. */
  readonly _: { readonly data: unknown }
  /** In 1.0 it has a second word, as in `number int32` and `object date`. */
  readonly dataType: string
  readonly columnType: string
  readonly enumValues?: readonly string[] | undefined
}

export const isColumn = (type: unknown): type is DrizzleColumn =>
  typeof (type as DrizzleColumn | undefined)?.columnType === 'string'

/** Drizzle gives some columns as text, but the database compares them as what they are. */
function typeOfText({ columnType }: DrizzleColumn): FieldType {
  if (/(?:Numeric|Decimal)$/.test(columnType)) return 'number'
  if (/(?:Timestamp|Date|DateTime)String$/.test(columnType)) return 'date'
  return /BigIntString$/.test(columnType) ? 'bigint' : 'string'
}

/** A PostgreSQL array has a `baseColumn` in 0.45, and `dimensions` in 1.0. */
type Internals = DrizzleColumn & { baseColumn?: DrizzleColumn; dimensions?: number }

function typeOfSingle(column: DrizzleColumn): FieldType | readonly string[] | undefined {
  const { dataType, enumValues } = column
  const [kind] = dataType.replace(/^object /, '').split(' ')
  if (kind === 'string') return enumValues?.length ? enumValues : typeOfText(column)
  return kind === 'number' || kind === 'bigint' || kind === 'boolean' || kind === 'date' ? kind : undefined
}

/** Undefined for a column whose values a filter cannot compare, or whose type only its author knows. */
export function typeOfColumn(column: Internals): FieldType | ListType | readonly string[] | undefined {
  const { baseColumn, dimensions = 0 } = column
  if (!baseColumn && dimensions === 0) return typeOfSingle(column)
  const entry = dimensions > 1 ? undefined : typeOfSingle(baseColumn ?? column)
  if (entry === 'number') return 'number[]'
  return entry === 'string' || Array.isArray(entry) ? 'string[]' : undefined
}
