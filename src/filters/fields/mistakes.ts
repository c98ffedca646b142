// Compares a declaration with the type of a handler's items. Each mistake is a sentence, which the compiler shows.

import type { DrizzleColumn } from './column.ts'
import type { TypeOf } from './declaration.ts'

/** A field's value in a one-element tuple, or never if no kind of item has the field. A dot leads into an object, or a list of them. */
type Lookup<Item, Name extends string> = unknown extends Item
  ? [unknown]
  : Item extends null | undefined
    ? never
    : Name extends keyof Item
      ? [Item[Name]]
      : Name extends `${infer Parent extends keyof Item & string}.${infer Rest}`
        ? Lookup<Item[Parent] | Entry<Item[Parent]>, Rest>
        : keyof Item extends never
          ? [unknown]
          : never

/** What items can hold for each type. Drivers give a boolean as 1, a large integer as text, a decimal as an object, and JSON as text. */
interface Held {
  string: string
  number: number | bigint | { toNumber(): number }
  bigint: bigint | number | string
  boolean: boolean | number
  date: Date | string | number
  'string[]': string
  'number[]': Held['number'] | string
}

type HeldBy<Field, Type = TypeOf<Field>> =
  | (Type extends keyof Held ? Held[Type] : Type extends readonly string[] ? string : Held['number'])
  | (Field extends DrizzleColumn ? Field['_']['data'] : never)

/** A filter looks at the entries of an array. */
type Entry<Value> = NonNullable<Value extends readonly (infer One)[] ? One : Value>

/** Those of a list's values that the items can never have. Only a closed set of values in the items shows any. */
type Strays<Field, Value> = Field extends readonly (infer Listed extends string | number)[]
  ? string extends Listed
    ? never
    : Exclude<Listed, `${Value & (string | number)}` | Value>
  : never

type Misfit<Name extends string, Field, Value> = [Value] extends [never]
  ? never
  : [Extract<Value, HeldBy<Field>>] extends [never]
    ? `The items' "${Name}" does not have the type that fields() gives it. Correct the type, or list the name in unchecked.`
    : `The items' "${Name}" is never "${Strays<Field, Value>}", which fields() lists for it.`

type Mistake<Name extends string, Field, Found extends [unknown]> = [Found] extends [never]
  ? `The items have no field "${Name}". Correct the name in fields(), or list it in unchecked.`
  : unknown extends Found[0] | Field
    ? never
    : Misfit<Name, Field, Entry<Found[0]>>

/** The mistakes about these names. One that `Fields` lacks is only searched, and can have any type. */
export type Mistakes<Item, Fields, Name extends string> = string extends Name
  ? never
  : [Item] extends [never]
    ? never
    : Name extends unknown
      ? Mistake<Name, Name extends keyof Fields ? Fields[Name] : unknown, Lookup<Item, Name>>
      : never
