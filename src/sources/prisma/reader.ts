// Every query that is sent for a page. Each goes through the user's own model, with the user's own `where`.

import type { Logic } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { confirmTotal } from './confirm-total.ts'
import type { Model } from './model.ts'
import { pathOf } from './model.ts'
import type { Narrow, Where } from './narrow.ts'
import { inAnd, pastExtensions } from './narrow.ts'
import type { Selection } from './query.ts'
import { toOrderBy } from './query.ts'
import { allOf, impossible } from './where.ts'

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

/** `given` is what the user's query selects. `key` is any scalar field. */
export function toReader(model: Model, own: Where, given: Selection, key: string): Reader {
  const { delegate, isPlain } = model
  const hasRowAt = async (where: Where, skip = 0): Promise<boolean> =>
    (await delegate.findMany({ ...given, where, skip, take: 1 })).length > 0
  let narrow: Narrow | Promise<Narrow> | undefined
  async function whereWith(conditions: readonly Where[]): Promise<Where> {
    if (conditions.length === 0) return { ...own }
    narrow ??= isPlain ? inAnd(own) : pastExtensions(own, impossible(pathOf(model, key)), hasRowAt)
    return (await narrow)({ AND: conditions })
  }

  return {
    find: async (selection, conditions, { orderBy = [], offset = 0, limit }) =>
      delegate.findMany({
        ...selection,
        where: await whereWith(conditions),
        orderBy: orderBy.map((term) => toOrderBy(term, pathOf(model, term.field))),
        skip: offset,
        take: limit,
      }),

    async count(conditions) {
      const count = await delegate.count({ where: await whereWith(conditions) })
      if (isPlain) return count
      return confirmTotal(count, async (least) => hasRowAt(await whereWith(conditions), least - 1))
    },

    conditionsOf: async (tests) => (tests.length > 0 ? [await allOf(model, tests)] : []),
  }
}
