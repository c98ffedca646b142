// For a client whose extensions could not be watched. Their answers show whether a condition of ours would put out
// one of theirs.

import { demand } from '../../contract/demand.ts'
import type { Model } from './model.ts'
import type { Where } from './narrow.ts'
import { opened } from './narrow.ts'
import type { Selection } from './query.ts'

const RULE =
  "written with their condition after the query's own, and not as a default that a filter would replace"

/** The count, and the rows at both ends, since an extension may narrow only one of `count` and `findMany`. */
async function summaryOf(
  { delegate }: Model,
  given: Selection,
  key: string,
  args: { where?: Where },
): Promise<string> {
  const { include: _include, omit: _omit, ...rest } = given
  const end = (direction: string): Promise<unknown[]> =>
    delegate.findMany({ ...rest, ...args, select: { [key]: true }, orderBy: { [key]: direction }, take: 1 })
  const rows = [...(await end('asc')), ...(await end('desc'))] as Record<string, unknown>[]
  return [await delegate.count(args), ...rows.map((row) => row[key])].join()
}

/** `key` is a field of the model's own. */
export async function demandNoWider(
  model: Model,
  own: Where | undefined,
  given: Selection,
  key: string,
): Promise<void> {
  const isSame = async (): Promise<boolean> =>
    (await summaryOf(model, given, key, own ? { where: { ...own } } : {})) ===
    (await summaryOf(model, given, key, { where: opened(own ?? {}) }))
  // A write can come between the two.
  demand((await isSame()) || (await isSame()), "the client's extensions", RULE, 'more rows with an empty AND')
}
