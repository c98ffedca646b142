// What a filter says about where its rows lie in an index.

import { isLeaf } from '../../../contract/tree.ts'
import type { Engine } from '../engines/engine.ts'
import type { Test } from '../filter/filter.ts'
import { boundOf } from '../filter/filter.ts'
import { has, same } from '../names.ts'
import type { End } from '../statements/fragments.ts'

export const columnOf = (test: Test): string => (isLeaf(test) ? `${test.field}` : '')

/** A condition fixes its column in an index, or cuts off one end of it. */
type IndexBound = 'equal' | End

/** The bounds that an index can seek by in place of testing the condition. Undefined if there are none. */
export function indexBoundsOf(test: Test, engine: Engine): IndexBound[] | undefined {
  if (test.op === 'isNull') return [boundOf(test)?.end ?? 'equal']
  if (test.op === 'sql' || test.op === 'list' || !isLeaf(test) || ('orNull' in test && test.orNull))
    return undefined
  const [value, ...more] = [test.value].flat()
  if (more.length > 0 || (value instanceof Date && !engine.indexesDates)) return undefined
  // A date can mean a whole millisecond.
  if (test.op === 'eq' || test.op === 'in') return value instanceof Date ? ['lower', 'upper'] : ['equal']
  const bound = boundOf(test)
  return bound && !engine.isRanked?.(bound.field) ? [bound.end] : undefined
}

export interface Bounds {
  /** The columns that have one value. */
  fixed: string[]
  /** The column that has a range. */
  ranged: string | undefined
}

/** A database seeks by one bound at each end of a column, and would read all the rows that a second leaves out. */
export function toBounds(filter: readonly Test[], engine: Engine): Bounds | undefined {
  const bounds: Bounds = { fixed: [], ranged: undefined }
  const ends = new Set<IndexBound>()
  for (const test of filter) {
    const field = columnOf(test)
    for (const bound of indexBoundsOf(test, engine) ?? [undefined]) {
      if (!bound || has(bounds.fixed, field) || ends.has(bound)) return undefined
      if (bound === 'equal') bounds.fixed.push(field)
      else if (same(field, bounds.ranged ?? field)) ends.add(bound)
      else return undefined
      if (bound !== 'equal') bounds.ranged = field
    }
  }
  return bounds
}
