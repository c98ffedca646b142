// The types of a Prisma model, read from its generated client, so that no version of Prisma is imported.

interface Payload {
  scalars: object
  objects: object
}

export interface PrismaModel {
  [types: symbol]: { types: { payload: Payload; operations: { findMany: { args: object } } } }
}

export type PayloadOf<Model extends PrismaModel> = Model[symbol]['types']['payload']

/** A query is inferred as a constant, so that `true` and `false` keep their meaning. Its arrays are then readonly. */
type Frozen<Value> = Value extends CallableFunction
  ? Value
  : { readonly [Name in keyof Value]: Frozen<Value[Name]> }

/** The arguments of `findMany` that do not choose a page. */
export type QueryOf<Model extends PrismaModel> = Frozen<
  Omit<Model[symbol]['types']['operations']['findMany']['args'], 'take' | 'skip' | 'cursor' | 'distinct'>
>

type Plain<Fields> = { -readonly [Name in keyof Fields]: Fields[Name] } & {}

type Related<Relation, Query> = Relation extends readonly (infer One extends Payload)[]
  ? Item<One, Query>[]
  : Relation extends Payload
    ? Item<Relation, Query>
    : null

type Counts<Of extends Payload, Query> = Query extends { select: infer Chosen }
  ? { -readonly [Name in keyof Chosen]: number }
  : { [Name in keyof Of['objects'] as Of['objects'][Name] extends unknown[] ? Name : never]: number }

type Picked<Of extends Payload, Chosen> = {
  [Name in keyof Chosen as Chosen[Name] extends false | undefined
    ? never
    : Name]: Name extends keyof Of['scalars']
    ? Of['scalars'][Name]
    : Name extends keyof Of['objects']
      ? Related<Of['objects'][Name], Chosen[Name]>
      : Counts<Of, Chosen[Name]>
}

type Omitted<Query> = Query extends { omit: infer Fields }
  ? { [Name in keyof Fields]: Fields[Name] extends true ? Name : never }[keyof Fields]
  : never

/** What `findMany` gives for a query. */
export type Item<Of extends Payload, Query> = Query extends { select: infer Chosen extends object }
  ? Plain<Picked<Of, Chosen>>
  : Plain<
      Omit<Of['scalars'], Omitted<Query>> &
        (Query extends { include: infer Chosen extends object } ? Picked<Of, Chosen> : unknown)
    >
