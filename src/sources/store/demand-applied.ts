// A cursor reaches `find` as conditions, even where clients cannot filter. One that is overlooked loses rows.

import { demand } from '../../contract/demand.ts'
import type { Condition, FilterValue } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { valueAt } from '../field.ts'
import type { Seek } from './ranges.ts'

const RULE = 'narrowed by every condition of where, since a cursor is sent as conditions'

/** Text may be compared in many ways, but a value is missing or it is not. */
export function demandNulls(where: readonly Condition[], items: readonly unknown[]): void {
  for (const test of where) {
    if (test.op !== 'isNull') continue
    const passes = items.every((item) => (valueAt(item, test.field) == null) === test.value)
    demand(passes, "find's query", RULE, `rows that fail isNull: ${test.value} on ${test.field}`)
  }
}

/** For when a row has come that should not have. No row lies on both sides of the position's key. */
export async function demandRanges<Item>({ store, terms, values }: Seek<Item>): Promise<void> {
  const [{ field }, value] = [terms.at(-1) as Sort, values.at(-1) as FilterValue]
  const nowhere = (['lt', 'gt'] as const).map((op): Condition => ({ field, op, value }))
  const rows = await store.find(nowhere, terms, 1)
  demand(rows.length === 0, "find's query", RULE, `a row that fails lt and gt on ${field}`)
}
