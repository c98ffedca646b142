// Where to end the pages of a walk. Paging goes wrong between items that are alike, and where NULLs begin or end,
// so pages end there, however long the list is.

import { isMissing, valueAt } from '../sources/field.ts'
import { fieldsOf, looseTextOf } from './values.ts'

/** A list this short is cut after every item. */
const SHORT = 30

const positions = (length: number): number[] => Array.from({ length: length - 1 }, (_, at) => at + 1)

/** So many of some positions, from the first to the last. */
const spread = (all: readonly number[], count: number): number[] =>
  all.filter((_, at) => at === all.length - 1 || at % Math.ceil(all.length / (count - 1)) === 0)

/** The positions whose item has the same value as the one before it. */
function tiesOf(items: readonly unknown[], field: string): number[] {
  const texts = items.map((item) => looseTextOf(valueAt(item, field)))
  return positions(items.length).filter((at) => texts[at] === texts[at - 1])
}

function nullEdgesOf(items: readonly unknown[], field: string): number[] {
  const isNull = items.map((item) => isMissing(valueAt(item, field)))
  const edges = positions(items.length).filter((at) => isNull[at] !== isNull[at - 1])
  return edges.slice(0, 2).flatMap((at) => [at - 1, at, at + 1])
}

/** The sort and the key of the handler's own order can be any fields. One with few ties is most likely a key that repeats. */
function inOwnOrder(items: readonly unknown[]): number[] {
  const ties = fieldsOf(items).map((field) => tiesOf(items, field))
  const shared = new Map<number, number>()
  for (const at of ties.flat()) shared.set(at, (shared.get(at) ?? 0) + 1)
  const mostAlike = [...shared].sort(([, one], [, other]) => other - one).slice(0, 3)
  return [
    ...mostAlike.map(([at]) => at),
    ...ties.flatMap((some) => spread(some, 3)),
    ...fieldsOf(items).flatMap((field) => nullEdgesOf(items, field)),
  ]
}

const inOrderOf = (items: readonly unknown[], field: string): number[] => [
  ...spread(tiesOf(items, field), 4),
  ...nullEdgesOf(items, field),
]

/** For each walk to make, the positions at which its pages end. */
export function cutsOf(items: readonly unknown[], field: string | undefined): number[][] {
  const all = positions(items.length)
  if (items.length <= SHORT) return [all, all.filter((at) => at % 3 === 0)]
  const chosen = new Set([2, 3, ...spread(all, 5), ...(field ? inOrderOf(items, field) : inOwnOrder(items))])
  return [all.filter((at) => chosen.has(at))]
}
