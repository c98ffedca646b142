// A page of a sorted array, without sorting the array. A sorted sample gives two items that lie a little
// before and after the page. One pass counts the items before the first, and keeps those between the two.
// Those are few, and are narrowed in the same way. This is Floyd and Rivest's selection, for a range.
import { type Against, against, type Term } from './order.ts'

/** Fewer items than this are simply sorted. */
const FEW = 600

/** A step that no period in the data keeps time with. */
const GOLDEN = (Math.sqrt(5) - 1) / 2

function sortIndexes(items: readonly unknown[], sort: readonly Term[], indexes: readonly number[]): number[] {
  return indexes
    .map((index) => ({ index, compare: against(items, sort, index) }))
    .sort((one, other) => other.compare(one.index))
    .map(({ index }) => index)
}

/** Items that follow each other in the sort but are still in their old order, and the number that come before them. */
interface Part<Item> {
  before: number
  between: Item[]
}

/** The items from `low` to `high`. */
function partition<Item>(items: readonly Item[], low?: Against, high?: Against): Part<Item> {
  const between: Item[] = []
  let before = 0
  for (let index = 0; index < items.length; index++) {
    if (low && low(index) < 0) before++
    else if (!high || high(index) <= 0) between.push(items[index] as Item)
  }
  return { before, between }
}

/** A part of the items that holds the positions from `start` to `end`. */
function narrow<Item>(items: readonly Item[], sort: readonly Term[], start: number, end: number): Part<Item> {
  const { length } = items
  const size = Math.ceil(2 * Math.sqrt(length))
  const picks = Array.from({ length: size }, (_, at) => Math.floor(((at * GOLDEN) % 1) * length))
  const sample = sortIndexes(items, sort, picks)
  function bound(position: number, deviations: number): Against | undefined {
    const share = position / length
    const index = sample[Math.round(size * share + deviations * (Math.sqrt(size * share * (1 - share)) + 2))]
    return index === undefined ? undefined : against(items, sort, index)
  }
  // A sample seldom misleads. If it does, the bounds move out, at worst until there are none.
  for (let deviations = 3; ; deviations *= 3) {
    const part = partition(items, bound(start, -deviations), bound(end, deviations))
    if (part.before <= start && part.before + part.between.length >= end) return part
  }
}

/** What `toSorted` and then `slice` would give. */
export function sortedSlice<Item>(
  items: readonly Item[],
  sort: readonly Term[],
  start: number,
  end: number,
): Item[] {
  const { length } = items
  if (start >= Math.min(end, length)) return []
  if (length >= FEW) {
    const { before, between } = narrow(items, sort, start, Math.min(end, length))
    if (between.length < 0.75 * length) return sortedSlice(between, sort, start - before, end - before)
  }
  return sortIndexes(items, sort, [...items.keys()])
    .slice(start, end)
    .map((index) => items[index] as Item)
}
