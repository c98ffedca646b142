// An extension may narrow one of `findMany` and `count`, and leave the other alone. The two then disagree.

import { warnOnce } from '../warn-once.ts'
import type { Model } from './model.ts'
import type { Where } from './narrow.ts'
import { cutsSkip, observe } from './observe.ts'
import { outline } from './outline.ts'
import type { Selection } from './query.ts'

/** A count that is further off than this is not corrected. */
const MAX_ERROR = 1023

/** How many rows `findMany` gives. */
type RowsAt = (skip: number, take: number) => Promise<number>

/** The count, or else the number of rows that `findMany` has. */
async function confirmTotal(count: number, rowsAt: RowsAt): Promise<number | undefined> {
  const skip = Math.max(0, count - 1)
  const found = await rowsAt(skip, 2)
  if (found < 2 && (found > 0 || skip === 0)) return skip + found
  const hasAtLeast = async (least: number): Promise<boolean> => least <= 0 || (await rowsAt(least - 1, 1)) > 0

  // A row that has just come or gone makes a small difference, so the steps start small.
  const isLow = found > 0
  let [near, far] = [count, count]
  for (let step = 1; far === count || (await hasAtLeast(far)) === isLow; step *= 2) {
    if (step > MAX_ERROR) return undefined
    near = far
    far += isLow ? step : -step
  }
  let [least, tooMany] = isLow ? [near, far] : [Math.max(0, far), near]
  while (tooMany - least > 1) {
    const middle = Math.floor((least + tooMany) / 2)
    if (await hasAtLeast(middle)) least = middle
    else tooMany = middle
  }
  return least
}

/** The total of `findMany`, where `count` has given this for the same arguments. */
export async function checkedTotal(
  { delegate }: Model,
  count: number,
  args: { where?: Where },
  given: Selection,
  rowsAt: RowsAt,
): Promise<number | undefined> {
  const [counted, found] = [
    await observe(delegate, args, 'count'),
    await observe(delegate, { ...given, ...args }),
  ]
  if (
    counted &&
    found &&
    counted.via === found.via &&
    !counted.args.take &&
    outline(counted.args.where) === outline(found.args.where)
  )
    return count
  // An extension may refuse so deep a skip, or cut it down.
  const isCut = cutsSkip(await observe(delegate, { ...given, ...args, skip: count }), count)
  const total = isCut ? undefined : await confirmTotal(count, rowsAt).catch(() => undefined)
  if (total === undefined)
    warnOnce(
      'a Prisma extension treats findMany and count differently, so the total is unknown. Extend count too.',
    )
  return total
}
