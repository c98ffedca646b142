// What Hono's RPC client can send to a paged route, and the error that it can get. `Declared` is the route's `filters`.
import type { Context, TypedResponse } from 'hono'
import type { ParamKeys } from 'hono/types'
import type { Filters } from '../core/options.ts'

type Params<Name extends string> = { [One in Name]?: string | number | undefined }

type Position = 'limit' | 'offset' | 'page' | 'per_page' | 'cursor'

// biome-ignore lint/suspicious/noExplicitAny: no other index signature takes an object whose type is an interface
type AnyParams = Record<string, any>

/** Whether the filters are from `fields`, which knows every parameter. */
type IsTyped<Declared> = '~query' extends keyof Declared ? true : false

type QueryOf<Declared> = '~query' extends keyof Declared
  ? Params<Position> & Declared['~query']
  : Params<Position | 'sort'> & ([Declared] extends [Filters<never>] ? AnyParams : unknown)

/** What the RPC client can send besides the input of the route's validators. It may send anything to a bare route. */
type AddedInput<Path extends string, Input, Declared> = Input extends { in: { query?: infer Own } }
  ? unknown extends Own
    ? Unvalidated<Declared>
    : { in: { query?: Without<QueryOf<Declared>, keyof NonNullable<Own>> } }
  : [ParamKeys<Path> | (keyof Input & 'in'), IsTyped<Declared>] extends [never, false]
    ? unknown
    : Unvalidated<Declared>

type Without<Query, Name> = { [One in keyof Query as Exclude<One, Name>]: Query[One] }

type Unvalidated<Declared> = {
  in: { query?: QueryOf<Declared> & (IsTyped<Declared> extends true ? unknown : AnyParams) }
}

export type WithQuery<C, Declared> =
  C extends Context<infer Env, infer Path, infer Input>
    ? Context<Env, Path, Input & AddedInput<Path, Input, Declared>>
    : C

/** Only a route with `fields` has it, because a client must then tell it from a page before it uses the body. */
export type Refusal<Declared> =
  IsTyped<Declared> extends true
    ? Response & TypedResponse<{ title: string; status: 400; code: string; detail: string }, 400, 'json'>
    : never
