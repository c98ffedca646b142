// The query parameters of a declaration, as a typed client sends them.

import type { ListType } from '../field-types.ts'
import type { TypeOf } from './declaration.ts'

/** A client turns each value into text, which for a `Date` is not ISO 8601. */
interface Sent {
  string: string
  number: number | `${number}`
  bigint: bigint | number | `${bigint}`
  boolean: boolean | `${boolean}`
  date: string
  'string[]': string
  'number[]': Sent['number']
}

type ValueOf<Type> = Type extends keyof Sent
  ? Sent[Type]
  : Type extends readonly (infer Listed extends string | number)[]
    ? Listed | `${Listed}`
    : never

type Several<Value> = Value | readonly Value[]

/** These parameters are split at commas. So they take no array of texts, since one of those might have a comma. */
type Commas<Value> = string extends Value ? string : Several<Value> | `${Value & (string | number)},${string}`

/** What can follow a field's name, with the value that it takes. */
type Operators<Value> = Record<'' | '[eq]' | '[ne]', Several<Value>> &
  Record<'[in]' | '[nin]', Commas<Value>> &
  Record<'[lt]' | '[lte]' | '[gt]' | '[gte]', Value> &
  Record<'[null]', Sent['boolean']> &
  ([Value] extends [string]
    ? Record<'[contains]' | '[like]' | '[startsWith]' | '[endsWith]', string>
    : unknown)

type OperatorsFor<Type> = Operators<ValueOf<Type>> &
  ([Type] extends [ListType] ? Record<'[all]', Commas<ValueOf<Type>>> : unknown)

type Parameter<Name extends string, Of> = {
  [Operator in keyof Of & string]: [`${Name}${Operator}`, Of[Operator]]
}[keyof Of & string]

type Parameters<Fields> = {
  [Name in keyof Fields & string]: Parameter<Name, OperatorsFor<TypeOf<Fields[Name]>>>
}[keyof Fields & string]

type SortTerm<Name extends string> = Name | `-${Name}`

type Pairs<Fields, Sortable extends string, Searched> =
  | Parameters<Fields>
  | ['sort', Several<SortTerm<Sortable>> | `${SortTerm<Sortable>},${string}`]
  | ([Searched] extends [never] ? never : ['q', string])

/** Through a condition, so that a user's declaration files spell the parameters out and need no name for this. */
export type Query<Fields, Sortable extends string, Searched> = Fields extends unknown
  ? { [Pair in Pairs<Fields, Sortable, Searched> as Pair[0]]?: Pair[1] | undefined }
  : never
