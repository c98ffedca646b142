// Every query that is sent for a page. Each goes through the user's own model, with the user's own `where`.

import type { Logic } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { confirmTotal } from './confirm-total.ts'
import type { Extended } from './extensions.ts'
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

/** `given` is what the user's query selects. `key` is any scalar field. */
export function toReader(
  model: Model,
  own: Where | undefined,
  given: Selection,
  key: string,
  { base }: Extended,
): Reader {
  const { delegate, isPlain } = model
  const hasRowAt = async (args: Args, skip = 0): Promise<boolean> =>
    (await delegate.findMany({ ...given, ...args, skip, take: 1 })).length > 0
  async function toNarrow(): Promise<Narrow> {
    const [where, ...displaced] = await base()
    if (isPlain) return inAnd(where)
    const add = await pastExtensions(where, impossible(pathOf(model, key)), (where) => hasRowAt({ where }))
    return (condition) => add({ AND: [...displaced, condition] })
  }
  let narrow: Promise<Narrow> | undefined
  async function withWhere(conditions: readonly Where[]): Promise<Args> {
    if (conditions.length === 0) return own ? { where: { ...own } } : {}
    narrow ??= toNarrow()
    return { where: (await narrow)({ AND: conditions }) }
  }

  return {
    find: async (selection, conditions, { orderBy = [], offset = 0, limit }) =>
      delegate.findMany({
        ...selection,
        ...(await withWhere(conditions)),
        orderBy: orderBy.map((term) => toOrderBy(term, pathOf(model, term.field))),
        skip: offset,
        take: limit,
      }),

    async count(conditions) {
      const count = await delegate.count(await withWhere(conditions))
      if (isPlain) return count
      return confirmTotal(count, async (least) => hasRowAt(await withWhere(conditions), least - 1))
    },

    conditionsOf: async (tests) => (tests.length > 0 ? [await allOf(model, tests)] : []),
  }
}
