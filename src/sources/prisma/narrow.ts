// Our conditions go into the user's `where`, and not round it. At the top an empty `OR` matches nothing, but
// inside an `AND` Prisma drops it. Extensions too look for the user's conditions at the top.

import { demand } from '../../contract/demand.ts'

export type Where = Record<string, unknown>

/** The user's `where` with a condition of ours. */
export type Narrow = (condition: Where) => Where

/** `Prisma.skip` stands for undefined. */
const isGiven = (value: unknown): boolean => value !== undefined && !('ifUndefined' in Object(value))

const append = (own: Where, name: string, ...conditions: Where[]): Where => ({
  ...own,
  [name]: [...[own[name]].flat().filter(isGiven), ...conditions],
})

/** With both places for our conditions, and these in each. */
export const opened = (own: Where, ...conditions: Where[]): Where =>
  append(append(own, 'AND', ...conditions), 'NOT', ...conditions)

export const inAnd =
  (own: Where): Narrow =>
  (condition) =>
    append(own, 'AND', condition)

const inNot =
  (own: Where): Narrow =>
  (condition) =>
    append(own, 'NOT', { NOT: condition })

/**
 * An extension that sets the `AND` or the `NOT` of `where` erases what we put there. So this gives the first
 * place in which a condition that no row passes finds no row.
 */
export async function pastExtensions(
  own: Where,
  impossible: Where,
  findsAny: (where: Where) => Promise<boolean>,
): Promise<Narrow> {
  for (const narrow of [inAnd(own), inNot(own)]) if (!(await findsAny(narrow(impossible)))) return narrow
  demand(false, "the client's extensions", 'able to keep the AND or the NOT of where', 'both were erased')
}
