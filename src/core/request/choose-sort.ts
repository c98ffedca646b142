import { agree } from '../../contract/agree.ts'
import type { Given } from '../../contract/dialect.ts'
import { invalid } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'

/** The sort with each field as `sortable` spells it, and none twice. */
function allow({ name, value }: Given<readonly Sort[]>, sortable: readonly string[]): Sort[] {
  const sort: Sort[] = []
  for (const { field: asked, direction, nulls } of value) {
    const field = sortable.includes(asked)
      ? asked
      : sortable.find((field) => field.toLowerCase() === asked.toLowerCase())
    if (!field)
      throw invalid(name, `one of the sortable fields (${sortable.join(', ')})`, asked, 'invalid_sort')
    if (!sort.some((other) => other.field === field)) sort.push({ field, direction, ...(nulls && { nulls }) })
  }
  return sort
}

/** The one sort that all of the client's spellings mean. */
export function chooseSort(spellings: Given<readonly Sort[]>[], sortable: readonly string[]): Sort[] {
  let sort: Sort[] = []
  let agreed: Given<string> | undefined
  for (const given of spellings) {
    sort = allow(given, sortable)
    agreed = agree(agreed, { name: given.name, value: JSON.stringify(sort) })
  }
  return sort
}
