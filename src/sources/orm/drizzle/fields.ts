// What a Drizzle query selects. Its classes are told apart by name, so that no version of it is imported.
import { demand } from '../../../contract/demand.ts'
import { type Condition, type FilterValue, invalidFilter } from '../../../contract/filter.ts'
import { comparesValues } from '../../filter/compares-values.ts'

interface Column {
  columnType?: string
  mode?: string
  /** In Drizzle 1.0, how deeply a PostgreSQL array is nested. */
  dimensions?: number
  mapToDriverValue?(value: unknown): unknown
}

/** A column, an expression, or an expression with an alias. */
export interface Field extends Column {
  decoder?: Column
  sql?: Field
  /** Only a subquery has this. */
  _?: { selectedFields?: Record<string, Field> }
}

export const TABLE_COLUMNS = Symbol.for('drizzle:Columns')

/** The names of an item's fields, and of the fields in those, such as `author.name`. */
export type Path<Item, Depth extends unknown[] = []> = Depth['length'] extends 3
  ? never
  : Item extends Date | ArrayBufferView | readonly unknown[]
    ? never
    : Item extends object
      ? { [Name in keyof Item & string]: Name | `${Name}.${Path<Item[Name], [...Depth, 1]>}` }[keyof Item &
          string]
      : never

/** The name of a Drizzle object's class, which survives minifying. Some are proxies, so this asks the prototype. */
export const kindOf = (value: unknown): string | undefined =>
  Object.getPrototypeOf(value ?? {})?.constructor[Symbol.for('drizzle:entityKind')]

/** The fields in the order of the SELECT, each under its path, such as `author.name`. */
export function flatten(fields: object, prefix = ''): [path: string, field: Field][] {
  return Object.entries(fields).flatMap(([name, value]): [string, Field][] => {
    const kind = kindOf(value)
    const nested = kind ? kind.endsWith('Table') && value[TABLE_COLUMNS] : value
    return nested ? flatten(nested, `${prefix}${name}.`) : [[prefix + name, value]]
  })
}

/** The column whose type a field has. A subquery has that of the one field that it selects. */
function columnOf(field: Field): Column {
  const [selected] = /Subquery$/.test(kindOf(field) ?? '') ? Object.values(field._?.selectedFields ?? {}) : []
  if (selected) return columnOf(selected)
  return field.columnType ? field : (field.decoder ?? field.sql?.decoder ?? {})
}

/** In any other mode a date stays text, with its microseconds. */
export const givesDates = (field: Field): boolean =>
  /^(?:PgTimestamp|MySql(?:Timestamp|DateTime|Date))$/.test(columnOf(field).columnType ?? '')

function encodeValue(path: string, column: Column, value: FilterValue): unknown {
  const name = `the type of ${path} in filters`
  if (column.columnType === 'SQLiteTimestamp') {
    demand(value instanceof Date, name, '"date"', typeof value)
    // Drizzle would round down, and `>= 12:00:00.5` would then find 12:00:00.
    return column.mode === 'timestamp' ? +value / 1000 : +value
  }
  demand(column.columnType !== 'SQLiteBoolean' || typeof value === 'boolean', name, '"boolean"', typeof value)
  return column.mapToDriverValue?.(value) ?? value
}

/** A condition with its values as Drizzle would store them, so that it means the same and can use an index. */
export function encode(condition: Condition, field: Field, isTyped: boolean): Condition {
  const column = columnOf(field)
  const { op, value } = condition
  if (!comparesValues(condition)) return condition
  const path = `${condition.field}`
  if (/Json|PgArray/.test(column.columnType ?? '') || column.dimensions)
    throw invalidFilter(`${path} holds a list or an object, so a filter cannot compare it with a value.`)
  // Such a database has a type for each of Drizzle's own, and compares by it.
  if (isTyped && !column.columnType?.endsWith('CustomColumn')) return condition
  const values = [value].flat().map((one) => encodeValue(path, column, one))
  if (values[0] instanceof Uint8Array && !['eq', 'ne', 'in'].includes(op)) {
    throw invalidFilter(`${path} is stored as bytes, so a filter can only test it for equality.`)
  }
  return { ...condition, exact: undefined, value: op === 'in' ? values : values[0] } as Condition
}
