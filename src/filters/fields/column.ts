// Reads a field's type from a Drizzle column, by the members that 0.45 and 1.0 share, so that neither is imported.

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

/** Undefined for a column whose values a filter cannot compare, or whose type only its author knows. */
export function typeOfColumn(column: DrizzleColumn): FieldType | readonly string[] | undefined {
  const { dataType, enumValues, dimensions } = column as DrizzleColumn & { dimensions?: number }
  const [kind] = dataType.replace(/^object /, '').split(' ')
  if (dimensions) return undefined
  if (kind === 'string') return enumValues?.length ? enumValues : typeOfText(column)
  return kind === 'number' || kind === 'bigint' || kind === 'boolean' || kind === 'date' ? kind : undefined
}
