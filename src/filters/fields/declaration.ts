import type { AllowedValues } from '../../core/options.ts'
import type { FilterFields, ListType } from '../field-types.ts'
import type { DrizzleColumn } from './column.ts'

/** A field's type, the list of its allowed values, or the Drizzle column that has both. */
export type Declared = FilterFields[string] | AllowedValues | DrizzleColumn

/** What `fields` takes. */
export type Declaration = Readonly<Record<string, Declared>>

/** The columns that Drizzle gives as text, as 0.45 and 1.0 name them in their types. */
type NumberAsText =
  { columnType: `${string}${'Numeric' | 'Decimal'}` } | { dataType: `string ${'numeric' | 'int64'}` }

type TypeOfColumn<Column extends DrizzleColumn['_']> = Column extends { dimensions: 1 }
  ? Extract<TypeOfValue<Column['data'] | Column['data'][]>, ListType>
  : Column extends NumberAsText
    ? 'number'
    : Column extends { enumValues: infer Values extends readonly string[] }
      ? Values
      : TypeOfValue<Column['data']>

type TypeOfValue<Value> =
  | (Value extends string ? 'string' : never)
  | (Value extends number ? 'number' : never)
  | (Value extends bigint ? 'bigint' : never)
  | (Value extends boolean ? 'boolean' : never)
  | (Value extends Date ? 'date' : never)
  | (Value extends readonly string[] ? 'string[]' : never)
  | (Value extends readonly number[] ? 'number[]' : never)

/** The name of the type, or the list of values, that a declared field comes to. */
export type TypeOf<Field> = Field extends DrizzleColumn
  ? TypeOfColumn<Field['_']>
  : Field extends CallableFunction
    ? 'string'
    : Field

/** The names of the fields that are not lists. */
export type Single<Fields> = keyof Fields &
  string &
  { [Name in keyof Fields]: TypeOf<Fields[Name]> extends ListType ? never : Name }[keyof Fields]
