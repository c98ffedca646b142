// An extension may narrow `findMany` and leave `count` alone. The count then includes rows that the user hides.

import { warnOnce } from '../warn-once.ts'

/** A count that is further off than this is not corrected. */
const MAX_ERROR = 1023

/** The count, or the lower number of rows that `findMany` has. `hasAtLeast` asks it for one row. */
export async function confirmTotal(
  count: number,
  hasAtLeast: (count: number) => Promise<boolean>,
): Promise<number | undefined> {
  let [least, tooMany] = [count, count + 1]
  // A row that has just been deleted makes a small difference, so the steps start small.
  for (let step = 1; least > 0 && !(await hasAtLeast(least)); step *= 2) {
    if (step > MAX_ERROR) {
      warnOnce(
        'a Prisma extension narrows findMany but not count, so the total is unknown. Extend count too.',
      )
      return undefined
    }
    tooMany = least
    least = Math.max(0, least - step)
  }
  while (tooMany - least > 1) {
    const middle = Math.floor((least + tooMany) / 2)
    if (await hasAtLeast(middle)) least = middle
    else tooMany = middle
  }
  return least
}
