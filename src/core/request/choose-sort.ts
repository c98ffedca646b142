import type { Given } from '../../contract/dialect.ts'
import { conflict, invalid } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'

const toSort = (field: string, { direction, nulls }: Sort): Sort => ({
  field,
  direction,
  ...(nulls && { nulls }),
})

/** The sort with each field as `sortable` spells it, and none twice. */
function allow({ name, value }: Given<readonly Sort[]>, sortable: readonly string[]): Sort[] {
  const sort: Sort[] = []
  for (const term of value) {
    const asked = term.field
    const field = sortable.includes(asked)
      ? asked
      : sortable.find((field) => field.toLowerCase() === asked.toLowerCase())
    if (!field)
      throw invalid(name, `one of the sortable fields (${sortable.join(', ')})`, asked, 'invalid_sort')
    if (!sort.some((other) => other.field === field)) sort.push(toSort(field, term))
  }
  return sort
}

/** The one sort that all of the client's spellings mean. */
export function chooseSort(
  [first, ...others]: Given<readonly Sort[]>[],
  sortable: readonly string[],
): Sort[] {
  if (!first) return []
  const sort = allow(first, sortable)
  for (const other of others) {
    if (JSON.stringify(allow(other, sortable)) !== JSON.stringify(sort))
      throw conflict(first.name, other.name)
  }
  return sort
}
