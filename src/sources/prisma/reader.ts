// Every query that is sent for a page. Each goes through the user's own model, with the user's own `where`.

import { demand } from '../../contract/demand.ts'
import type { Logic } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { checkedTotal } from './confirm-total.ts'
import type { Base, Extended } from './extensions.ts'
import type { Model } from './model.ts'
import { pathOf } from './model.ts'
import type { Narrow, Where } from './narrow.ts'
import { inAnd, pastExtensions } from './narrow.ts'
import type { Selection } from './query.ts'
import { toOrderBy, withSelection } from './query.ts'
import { allOf, impossible } from './where.ts'

type Args = { where?: Where }

interface Query {
  args: Args
  /** It has what the extensions make of the user's own query, since they would not do that to this one. */
  isSpeltOut: boolean
}

interface Part {
  orderBy?: readonly Sort[]
  offset?: number
  limit: number
}

export interface Reader {
  find(selection: Selection, conditions: readonly Where[], part: Part): Promise<unknown[]>
  count(conditions: readonly Where[]): Promise<number | undefined>
  /** None for no tests, so that the user's `where` is then sent as it is. */
  conditionsOf(tests: readonly Logic[]): Promise<Where[]>
}

function once<Result>(make: () => Promise<Result>): () => Promise<Result> {
  let made: Promise<Result> | undefined
  return () => {
    made ??= make()
    return made
  }
}

/** `given` is what the user's query selects. `fields` are those of the filter and the order, with the key's last. */
export function toReader(
  model: Model,
  own: Where | undefined,
  given: Selection,
  fields: readonly string[],
  extended: Extended,
): Reader {
  const { delegate, isPlain } = model
  const base = once(() => extended.base([...new Set(fields)]))
  const rowsAt = async (args: Args, skip: number, take: number): Promise<number> =>
    (await delegate.findMany({ ...given, ...args, skip, take })).length
  const ownArgs = (): Args => (own ? { where: { ...own } } : {})
  /** Undefined if the user's query has no rows by itself. Adding to it could then only widen it. */
  async function toNarrow({ where, displaced, mayNest, rewritten }: Base): Promise<Narrow | undefined> {
    if (isPlain) return inAnd(where)
    if (mayNest && (await rowsAt(ownArgs(), 0, 1)) === 0) return undefined
    const rule =
      'able to pass on an unknown argument, or else a large skip. Otherwise a filter might replace a condition of theirs'
    demand(displaced, "the client's extensions", rule, 'neither came through')
    const findsAny = async (where: Where): Promise<boolean> => (await rowsAt({ where }, 0, 1)) > 0
    const none = (field: string): Where => impossible(pathOf(model, field))
    const add = await pastExtensions(where, none(fields.at(-1) as string), findsAny)
    for (const field of rewritten) {
      const rule = 'able to keep a condition on each field of a sort or filter'
      demand(!(await findsAny(add(none(field)))), "the client's extensions", rule, `${field} dropped`)
    }
    return (condition) => add({ AND: [...displaced, condition] })
  }
  const usual = once(async () => toNarrow(await base()))
  const speltOut = once(async () =>
    (await base()).isSpeltOut ? usual() : toNarrow(extended.speltOut(await base())),
  )

  /** Undefined if there are no rows. */
  async function toQuery(conditions: readonly Where[], orderBy?: unknown): Promise<Query | undefined> {
    const by = (narrow: Narrow | undefined, isSpeltOut: boolean): Query | undefined =>
      narrow && { args: { where: narrow({ AND: conditions }) }, isSpeltOut }
    if (conditions.length === 0) {
      const standDown = await extended.standDown([], undefined, orderBy)
      return standDown ? by(await speltOut(), true) : { args: ownArgs(), isSpeltOut: false }
    }
    const narrow = await usual()
    if (!narrow) return undefined
    const isSpeltOut = (await base()).isSpeltOut ?? (await extended.standDown(conditions, narrow, orderBy))
    return by(isSpeltOut ? await speltOut() : narrow, isSpeltOut)
  }

  return {
    async find(selection, conditions, { orderBy: terms = [], offset = 0, limit }) {
      const orderBy = terms.map((term) => toOrderBy(term, pathOf(model, term.field)))
      const query = await toQuery(conditions, orderBy)
      if (!query) return []
      // Any other selection has been made from the extensions' already.
      const sent =
        query.isSpeltOut && selection === given ? withSelection(given, extended.selection) : selection
      return delegate.findMany({ ...sent, ...query.args, orderBy, skip: offset, take: limit })
    },

    async count(conditions) {
      const { args } = (await toQuery(conditions)) ?? {}
      if (!args) return 0
      const count = await delegate.count(args)
      return isPlain
        ? count
        : checkedTotal(model, count, args, given, (skip, take) => rowsAt(args, skip, take))
    },

    async conditionsOf(tests) {
      if (tests.length === 0) return []
      return [await allOf({ ...model, rewritten: (await base()).rewritten }, tests)]
    },
  }
}
