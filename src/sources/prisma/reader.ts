// Every query that is sent for a page. Each goes through the user's own model, with the user's own `where`.

import { demand } from '../../contract/demand.ts'
import type { Logic } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { checkedTotal } from './confirm-total.ts'
import type { Base } from './extensions.ts'
import type { Model } from './model.ts'
import { pathOf } from './model.ts'
import type { Narrow, Where } from './narrow.ts'
import { inAnd, pastExtensions } from './narrow.ts'
import type { Selection } from './query.ts'
import { toOrderBy } from './query.ts'
import { allOf, impossible } from './where.ts'

type Args = { where?: Where }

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

/** `given` is what the user's query selects. `fields` are those of the filter and the order, with the key's last. */
export function toReader(
  model: Model,
  own: Where | undefined,
  given: Selection,
  fields: readonly string[],
  base: () => Promise<Base>,
): Reader {
  const { delegate, isPlain } = model
  const rowsAt = async (args: Args, skip: number, take: number): Promise<number> =>
    (await delegate.findMany({ ...given, ...args, skip, take })).length
  const ownArgs = (): Args => (own ? { where: { ...own } } : {})
  /** Undefined if the user's query has no rows by itself. Adding to it could then only widen it. */
  async function toNarrow(): Promise<Narrow | undefined> {
    const { where, displaced, mayNest, rewritten } = await base()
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
  let narrow: Promise<Narrow | undefined> | undefined
  async function withWhere(conditions: readonly Where[]): Promise<Args | undefined> {
    if (conditions.length === 0) return ownArgs()
    narrow ??= toNarrow()
    const add = await narrow
    return add && { where: add({ AND: conditions }) }
  }

  return {
    async find(selection, conditions, { orderBy: terms = [], offset = 0, limit }) {
      const orderBy = terms.map((term) => toOrderBy(term, pathOf(model, term.field)))
      const args = await withWhere(conditions)
      return args ? delegate.findMany({ ...selection, ...args, orderBy, skip: offset, take: limit }) : []
    },

    async count(conditions) {
      const args = await withWhere(conditions)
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
