import type { Page } from '../../../contract/page.ts'
import { leavesOf } from '../../../contract/tree.ts'
import { comparesValues } from '../../filter/compares-values.ts'
import { keyColumns, resolveOrder, sortFor } from '../../keyset/order.ts'
import type { Driver } from '../driver.ts'
import type { Columns } from '../engines/engine.ts'
import type { Test } from '../filter/filter.ts'
import type { List } from '../filter/lists.ts'
import { columnsOf } from '../indexes.ts'
import type { SqlOptions } from '../options.ts'
import { toProbe } from '../probe.ts'
import type { Query } from '../statements/fragments.ts'
import { startOf } from './start.ts'

/** The columns whose types an engine needs for a request. */
export function columnsFor(
  driver: Driver,
  own: Query,
  { filter, lists }: { filter: readonly Test[]; lists: readonly List[] },
  page: Page,
  { key, orderBy, indexes, maxRowsRead, related = {} }: SqlOptions,
): Columns {
  const order = resolveOrder(sortFor(page, orderBy), key, own.engine)
  const compared = leavesOf(filter).filter(comparesValues)
  const indexed = (indexes ?? []).flatMap((index) => columnsOf(index, []))
  const others = [...compared.flatMap(({ field }) => field), ...indexed].filter(
    (field) => !Object.hasOwn(related, field),
  )
  const fields = [...new Set([...order.terms.map(({ field }) => field), ...others])]
  // A bound must not rest on what a client says.
  const trustsCursor = filter.length === 0 && !indexes && !maxRowsRead
  const start = trustsCursor ? startOf(page, keyColumns(key), order, own.engine) : undefined
  return {
    ofQueries: [
      { probe: toProbe(driver, own), fields },
      ...lists.map(({ field, entries }) => ({ probe: toProbe(driver, entries), fields: [field] })),
    ],
    indexed,
    values: start?.kind === 'cursor' && !start.position.digest ? start.position.values : undefined,
  }
}
